declare function loadUuid(): typeof import("uuid");
export = loadUuid;
