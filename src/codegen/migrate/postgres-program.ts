// The fixed part of the PostgreSQL script. It first plans: it reads the catalog, and collects `statements`, `notices`
// and `failures`. Only if there is something to do does it take the lock, plan again and run the statements.
//
// The plan reads the catalog's tables, and never calls `to_regtype` or `to_regnamespace`. Their caches would remember
// that a name was missing, although the run that held the lock has created it since.

import { literal, onlyBits } from "../sql/text.ts";

const ONLY_BITS = literal(onlyBits("VALUE", "%s"));

const FIND = `
      shown := concat_ws('.', code.schema_name, code.type_name);
      target := concat_ws('.', quote_ident(code.schema_name), quote_ident(code.type_name));
      type_kind := CASE WHEN code.initial_bits IS NULL THEN 'TYPE' ELSE 'DOMAIN' END;
      schemas := CASE WHEN code.schema_name IS NULL THEN current_schemas(true)::text[] ELSE ARRAY[code.schema_name] END;

      -- The type that a column would get. An array type that happens to have the name makes way by itself.
      SELECT * INTO stored FROM (
        SELECT pg_type.oid, typtype, typcategory, typbasetype, typowner, typnamespace
        FROM pg_type JOIN pg_namespace ON pg_namespace.oid = typnamespace
        WHERE typname = code.type_name::name AND nspname::text = ANY (schemas)
        ORDER BY array_position(schemas, nspname::text COLLATE "default") LIMIT 1
      ) AS nearest WHERE NOT (typtype = 'b' AND typcategory = 'A');

      -- Only a new database needs the type of a dropped enum. In any other, it may have been dropped on purpose.
      CONTINUE WHEN code.dropped AND (stored.oid IS NOT NULL OR existing <> '{}');
      IF stored.oid IS NOT NULL THEN
        existing := existing || stored.oid;
      END IF;
`;

const CREATE = `
      IF stored.oid IS NULL THEN
        IF code.schema_name IS NOT NULL AND NOT EXISTS (SELECT FROM pg_namespace WHERE nspname = code.schema_name::name) THEN
          statement := format('CREATE SCHEMA %I', code.schema_name);
          IF statement <> ALL (statements) THEN
            statements := statements || statement;
          END IF;
        END IF;
        statements := statements || (format('CREATE %s %s AS ', type_kind, target) || CASE type_kind
          WHEN 'TYPE' THEN format('ENUM (%s)', array_to_string(ARRAY(SELECT quote_literal(unnest(code.initial_labels))), ', '))
          ELSE 'bigint ' || format(${ONLY_BITS}, code.initial_bits) END);
        IF NOT code.stated AND NOT code.dropped THEN
          created := created || code.type_name;
        END IF;
`;

const ADD_MEMBERS = `
      ELSIF code.bits IS NULL THEN
        IF stored.typtype <> 'e' THEN
          failures := failures || format('%s is an enum in the code, but the database has another kind of type, or a table, with that name. Rename one of them.', shown);
          CONTINUE;
        END IF;

        -- Each stored label, in order, beside the name that the code reads it as, if any.
        SELECT coalesce(array_agg(enumlabel::text ORDER BY enumsortorder), '{}'), array_agg((
          SELECT name FROM unnest(code.names || code.aliases, code.names || code.alias_of) AS known (spelling, name)
          WHERE spelling = enumlabel::text OR (code.ignore_case AND lower(spelling) = lower(enumlabel::text COLLATE "default"))
          ORDER BY spelling = enumlabel::text DESC LIMIT 1
        ) ORDER BY enumsortorder) INTO labels, read_as FROM pg_enum WHERE enumtypid = stored.oid;

        -- The labels as they will be once the statements have run.
        planned := labels;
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
            statements := statements || format('ALTER TYPE %s RENAME VALUE %L TO %L', target, latest, member);
            labels := array_replace(labels, latest, member);
            planned := array_replace(planned, latest, member);
          ELSE
            previous := coalesce(latest, previous);
            statements := statements || (format('ALTER TYPE %s ADD VALUE %L ', target, member) || CASE
              WHEN previous IS NOT NULL THEN format('AFTER %L', previous)
              WHEN labels[1] IS NOT NULL THEN format('BEFORE %L', labels[1])
              ELSE '' END);
            place := coalesce(array_position(planned, previous), 0);
            planned := planned[:place] || member || planned[place + 1:];
          END IF;
          previous := member;
        END LOOP;

        FOR label, member IN SELECT * FROM unnest(labels, read_as) LOOP
          IF member IS NULL THEN
            notices := notices || format('%s: %L stays in the database, but the code cannot read it. If a row holds it, update the row, or declare it as an alias or a deprecated member.', shown, label);
          ELSIF member <> label THEN
            notices := notices || format('%s: %L stays in the database, and the code reads it as %L. Keep the alias until no process writes it and you have updated the rows that hold it.', shown, label, member);
          END IF;
        END LOOP;
        IF code.names <> ARRAY(SELECT name FROM unnest(planned) WITH ORDINALITY AS item (name, n) WHERE name = ANY (code.names) ORDER BY n) THEN
          notices := notices || format('%s: the code has its members in another order, and PostgreSQL cannot move one. ORDER BY keeps the stored order.', shown);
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
          failures := failures || format('%s is a set of flags in the code, but the type with that name in the database is not a bigint domain with a check of its bits. Rename one of them.', shown);
          CONTINUE;
        END IF;

        IF code.bits & ~stored_bits <> 0 THEN
          -- What passed the narrower check passes this one, and PostgreSQL cannot validate a domain that is in an array.
          statements := statements || format('ALTER DOMAIN %s DROP CONSTRAINT %I', target, check_name);
          statements := statements || (format('ALTER DOMAIN %s ADD CONSTRAINT %I ', target, check_name)
            || format(${ONLY_BITS}, code.bits | stored_bits) || ' NOT VALID');
        END IF;
        IF stored_bits & ~code.bits <> 0 THEN
          notices := notices || format('%s: the bits of the mask %s stay in the database, but the code cannot read them. If a row holds one, clear it, or declare it as a deprecated member.', shown, stored_bits & ~code.bits);
        END IF;
      END IF;
`;

const DESCRIBE = `
      CONTINUE WHEN code.description IS NULL OR code.description = obj_description(stored.oid, 'pg_type');
      IF stored.oid IS NULL OR (
        pg_has_role(stored.typowner, 'USAGE') AND has_schema_privilege(stored.typnamespace, 'USAGE')
        AND NOT current_setting('transaction_read_only')::boolean
      ) THEN
        statements := statements || format('COMMENT ON %s %s IS %L', type_kind, target, code.description);
      ELSE
        notices := notices || format('%s: the database keeps another description than the code has, since this connection may not change it.', shown);
      END IF;
`;

const WARN_OF_TWINS = `
  -- A type of the same name but for its case, its underscores or its schema may be the one that the columns use.
  FOR twin IN
    SELECT new_name, format('%I.%I', nspname, typname) AS old_name
    FROM unnest(created) AS new_name, pg_type JOIN pg_namespace ON pg_namespace.oid = typnamespace
    WHERE typtype IN ('e', 'd') AND pg_type.oid <> ALL (existing) AND nspname !~ '^pg_|^information_schema$'
      AND lower(translate(typname::text COLLATE "default", '_- ', '')) = lower(translate(new_name, '_- ', ''))
    ORDER BY 1, nspname, typname
  LOOP
    RAISE WARNING '%: creating this type, although the database already has %. If your columns use that one, drop the new type and write this script again with --name %=%',
      twin.new_name, twin.old_name, twin.new_name, twin.old_name;
  END LOOP;
`;

/** The body of the `DO` statement, around a table with a row for each type. */
export const program = (table: string, rename: boolean) => `DECLARE
  renaming CONSTANT boolean := ${rename};
  locked boolean := false;
  statements text[]; notices text[]; failures text[]; existing oid[]; created text[];
  statement text; message text; twin record;
  code record; stored record; shown text; target text; type_kind text; schemas text[];
  labels text[]; read_as text[]; planned text[]; label text; member text; latest text; previous text; place int; passed int;
  check_name text; stored_bits bigint;
BEGIN
  LOOP
    statements := '{}'; notices := '{}'; failures := '{}'; existing := '{}'; created := '{}';

    FOR code IN SELECT * FROM ${table} LOOP
${FIND}${CREATE}${ADD_MEMBERS}${WIDEN_FLAGS}${DESCRIBE}    END LOOP;

    -- Processes that start together take turns, and each plans again once it has the lock.
    EXIT WHEN locked OR (statements = '{}' AND failures = '{}');
    PERFORM pg_advisory_xact_lock(hashtext('enumux migrate'));
    locked := true;
  END LOOP;

  IF failures <> '{}' THEN
    RAISE EXCEPTION '%', failures[1];
  END IF;
${WARN_OF_TWINS}
  FOREACH statement IN ARRAY statements LOOP
    EXECUTE statement;
  END LOOP;
  FOREACH message IN ARRAY notices LOOP
    RAISE NOTICE '%', message;
  END LOOP;
END`;
