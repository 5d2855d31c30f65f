// The script is a table of the enums, and one fixed program that compares each row with the catalog. A user's text is
// only ever in that table, and reaches a statement through `format`.

import type { AnyEnum } from "../../schema/index.ts";
import { checkPostgresNames, postgresLiteral } from "../sql/postgres.ts";
import { declaredBits, isSqlText, list, literal, onlyBits } from "../sql/text.ts";

/** Line breaks are escaped, so that a checkout that converts the file's line ends changes no name. */
function text(value: string): string {
  const escaped = postgresLiteral(value).replaceAll("\r", "\\r").replaceAll("\n", "\\n");
  return /[\r\n]/.test(value) && !escaped.startsWith("E") ? `E${escaped}` : escaped;
}

const array = (items: readonly string[]) => (items.length ? `ARRAY[${items.map(text).join(", ")}]` : "'{}'::text[]");

function row(entry: AnyEnum): string {
  const { typeName, kind, options } = entry;
  const members = kind === "flags" ? [] : entry.members;
  const aliases = members.flatMap(({ name, aliases }) => aliases.filter(isSqlText).map((alias) => ({ alias, name })));
  const cells = [
    text(typeName),
    array(members.map(({ name }) => name)),
    array(aliases.map(({ alias }) => alias)),
    array(aliases.map(({ name }) => name)),
    `${options.ignoreCase === true}`,
    kind === "flags" ? `'${declaredBits(entry)}'::bigint` : "NULL::bigint",
    options.description ? text(options.description) : "NULL",
  ];
  return `(${cells.join(", ")})`;
}

const ONLY_BITS = literal(onlyBits("VALUE", "%s"));

const FIND_OR_CREATE = `
    -- The type that a column would get. An array type that happens to have the name makes way by itself.
    SELECT * INTO stored FROM pg_type
    WHERE oid = to_regtype(quote_ident(code.type_name)) AND NOT (typtype = 'b' AND typcategory = 'A');
    type_kind := CASE WHEN code.bits IS NULL THEN 'TYPE' ELSE 'DOMAIN' END;

    IF stored.oid IS NULL AND code.bits IS NULL THEN
      EXECUTE format('CREATE TYPE %I AS ENUM (%s)', code.type_name,
        array_to_string(ARRAY(SELECT quote_literal(unnest(code.names))), ', '));

    ELSIF stored.oid IS NULL THEN
      EXECUTE format('CREATE DOMAIN %I AS bigint ', code.type_name) || format(${ONLY_BITS}, code.bits);
`;

const ADD_MEMBERS = `
    ELSIF code.bits IS NULL THEN
      IF stored.typtype <> 'e' THEN
        RAISE EXCEPTION '% is an enum in the code, but the database has another kind of type, or a table, with that name. Rename one of them.', code.type_name;
      END IF;

      -- Each stored label, in order, beside the name that the code reads it as, if any.
      SELECT coalesce(array_agg(enumlabel::text ORDER BY enumsortorder), '{}'), array_agg((
        SELECT name FROM unnest(code.names || code.aliases, code.names || code.alias_of) AS known (spelling, name)
        WHERE spelling = enumlabel::text OR (code.ignore_case AND lower(spelling) = lower(enumlabel::text COLLATE "default"))
        ORDER BY spelling = enumlabel::text DESC LIMIT 1
      ) ORDER BY enumsortorder) INTO labels, read_as FROM pg_enum WHERE enumtypid = stored.oid;

      previous := NULL;
      passed := 0;
      FOREACH member IN ARRAY code.names LOOP
        -- A member's spellings stand together, and whatever is added goes after the latest of them.
        place := coalesce(array_position(labels, member), array_position(read_as, member, passed + 1), array_position(read_as, member));
        WHILE read_as[place + 1] = member LOOP
          place := place + 1;
        END LOOP;
        latest := labels[place];
        passed := coalesce(place, passed);

        IF member = ANY (labels) THEN
          previous := latest;
          CONTINUE;
        ELSIF latest IS NOT NULL AND renaming THEN
          EXECUTE format('ALTER TYPE %I RENAME VALUE %L TO %L', code.type_name, latest, member);
          labels := array_replace(labels, latest, member);
        ELSE
          EXECUTE format('ALTER TYPE %I ADD VALUE %L ', code.type_name, member) || CASE
            WHEN coalesce(latest, previous) IS NOT NULL THEN format('AFTER %L', coalesce(latest, previous))
            WHEN labels[1] IS NOT NULL THEN format('BEFORE %L', labels[1])
            ELSE '' END;
        END IF;
        previous := member;
      END LOOP;

      FOR label, member IN SELECT * FROM unnest(labels, read_as) LOOP
        IF member IS NULL THEN
          RAISE NOTICE '%: % stays in the database, but the code cannot read it. If a row holds it, update the row, or declare it as an alias or a deprecated member.', code.type_name, quote_literal(label);
        ELSIF member <> label THEN
          RAISE NOTICE '%: % stays in the database, and the code reads it as %. Keep the alias until no process writes it and you have updated the rows that hold it.', code.type_name, quote_literal(label), quote_literal(member);
        END IF;
      END LOOP;
      IF code.names <> ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = stored.oid AND enumlabel::text = ANY (code.names) ORDER BY enumsortorder) THEN
        RAISE NOTICE '%: the code has its members in another order, and PostgreSQL cannot move one. ORDER BY keeps the stored order.', code.type_name;
      END IF;
`;

const WIDEN_FLAGS = `
    ELSE
      -- Of the domain's constraints, ours is known by its form, which is read without casts and punctuation.
      SELECT conname, parts[1]::bigint INTO check_name, stored_bits
      FROM pg_constraint, regexp_match(
        regexp_replace(pg_get_constraintdef(oid), '::[a-z]+|NOT VALID|[()'' ]', '', 'g'), '^CHECKVALUE&~(-?[0-9]+)=0$'
      ) AS parts
      WHERE contypid = stored.oid AND stored.typbasetype = 'bigint'::regtype AND parts IS NOT NULL ORDER BY oid LIMIT 1;
      IF NOT FOUND THEN
        RAISE EXCEPTION '% is a set of flags in the code, but the type with that name in the database is not a bigint domain with a check of its bits. Rename one of them.', code.type_name;
      END IF;

      IF code.bits & ~stored_bits <> 0 THEN
        -- What passed the narrower check passes this one, and PostgreSQL cannot validate a domain that is in an array.
        EXECUTE format('ALTER DOMAIN %I DROP CONSTRAINT %I', code.type_name, check_name);
        EXECUTE format('ALTER DOMAIN %I ADD CONSTRAINT %I ', code.type_name, check_name)
          || format(${ONLY_BITS}, code.bits | stored_bits) || ' NOT VALID';
      END IF;
      IF stored_bits & ~code.bits <> 0 THEN
        RAISE NOTICE '%: the bits of the mask % stay in the database, but the code cannot read them. If a row holds one, clear it, or declare it as a deprecated member.', code.type_name, stored_bits & ~code.bits;
      END IF;
    END IF;
`;

const DESCRIBE = `
    IF code.description <> coalesce(obj_description(stored.oid, 'pg_type'), '') THEN
      EXECUTE format('COMMENT ON %s %I IS %L', type_kind, code.type_name, code.description);
    END IF;
`;

/** Text between dollar quotes, with a tag that it does not hold. */
function dollarQuoted(body: string): string {
  let tag = "$enumux$";
  for (let n = 1; body.includes(tag); n++) tag = `$enumux${n}$`;
  return `${tag}\n${body}\n${tag}`;
}

/** One statement, so it is all or nothing with or without a transaction around it. */
export function migratePostgres(enums: readonly AnyEnum[], rename: boolean): string {
  checkPostgresNames(enums);
  const body = `DECLARE
  renaming CONSTANT boolean := ${rename};
  code record; stored record; type_kind text;
  labels text[]; read_as text[]; label text; member text; latest text; previous text; place int; passed int;
  check_name text; stored_bits bigint;
BEGIN
  -- Processes that start together take turns.
  PERFORM pg_advisory_xact_lock(hashtext('enumux migrate'));

  FOR code IN SELECT * FROM (VALUES
${list(enums.map(row), "    ")}
  ) AS enums (type_name, names, aliases, alias_of, ignore_case, bits, description) LOOP
${FIND_OR_CREATE}${ADD_MEMBERS}${WIDEN_FLAGS}${DESCRIBE}  END LOOP;
END`;
  return `DO ${dollarQuoted(body)};`;
}
