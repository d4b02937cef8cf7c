// The loads of machines such as ovens. `formats/writers/entries.py` does the same for the files.

/**
 * By number. A load is its row that ends last, so it is drawn and listed as an operation is. It adds `members`,
 * `filled` and `batchSize`.
 */
export function loadsOf({ operations, machines }) {
  const sizes = new Map(machines.map((machine) => [machine.id, machine.batch_size]));
  return d3.rollup(
    operations.filter((row) => row.load),
    (members) => ({
      ...d3.greatest(members, (row) => row.end),
      pinned: members.some((row) => row.pinned),
      members,
      filled: d3.sum(members, (row) => row.size),
      batchSize: sizes.get(members[0].machine),
    }),
    (row) => row.load,
  );
}

/** The operations behind a bar or a line of a list. */
export const membersOf = (entry) => entry.members ?? [entry.row ?? entry];

/** The member whose wait explains the start, as the others only waited for it. */
export function lastReady({ members }) {
  const own = members.filter((row) => row.waited_for.reason !== "load");
  const { job, operation } = members.find((row) => row.waited_for.reason === "load")?.waited_for ?? {};
  return own.find((row) => row.job === job && row.operation === operation) ?? own[0] ?? members[0];
}
