/** The three fields that the workloads check, and the names that each takes. */
export const ENUMS = {
  status: ["open", "in_progress", "waiting", "resolved", "closed"],
  priority: ["low", "normal", "high", "urgent"],
  sort: ["created", "updated", "priority"],
};

export const TYPE_NAMES = { status: "Status", priority: "Priority", sort: "Sort" };

/** An object with one value for each field, made from its names. */
export const eachField = (make) =>
  Object.fromEntries(Object.entries(ENUMS).map(([field, names]) => [field, make(names, field)]));
