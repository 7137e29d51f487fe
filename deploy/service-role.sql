-- Gives the database, and all that it holds, to the role qc_service, which is no superuser. It can be run again.
-- Run it with psql, as a superuser connected to that database, with the password in POSTGRES_SERVICE_PASSWORD.
\set ON_ERROR_STOP on
\getenv password POSTGRES_SERVICE_PASSWORD
BEGIN;

SELECT 'CREATE ROLE qc_service' WHERE to_regrole('qc_service') IS NULL \gexec
ALTER ROLE qc_service LOGIN NOSUPERUSER NOCREATEDB NOCREATEROLE NOREPLICATION NOBYPASSRLS PASSWORD :'password';
ALTER DATABASE :"DBNAME" OWNER TO qc_service;
ALTER SCHEMA public OWNER TO qc_service;

-- REASSIGN OWNED refuses to take anything from the server's first user. Indexes and sequences follow their tables.
SELECT format('ALTER TABLE %s OWNER TO qc_service', oid::regclass) FROM pg_class
WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'p', 'v', 'm') AND relowner <> 'qc_service'::regrole \gexec
SELECT format('ALTER SEQUENCE %s OWNER TO qc_service', oid::regclass) FROM pg_class
WHERE relnamespace = 'public'::regnamespace AND relkind = 'S' AND relowner <> 'qc_service'::regrole \gexec
SELECT format('ALTER ROUTINE %s OWNER TO qc_service', oid::regprocedure) FROM pg_proc
WHERE pronamespace = 'public'::regnamespace AND proowner <> 'qc_service'::regrole \gexec

COMMIT;
