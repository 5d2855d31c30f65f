// Like pino, uuid is loaded at first use, so that a server that never logs does not wait for it.

module.exports = () => require("uuid");
