SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.current_plan (
    run_id character varying(32) NOT NULL
);
CREATE TABLE public.generations (
    run_id character varying(32) NOT NULL,
    generation bigint NOT NULL,
    best_cmax double precision NOT NULL,
    best_objective double precision NOT NULL,
    lower_bound double precision NOT NULL,
    elapsed double precision NOT NULL
);
CREATE TABLE public.instances (
    number bigint NOT NULL,
    id character varying(32) NOT NULL,
    created_at double precision NOT NULL,
    name text,
    job_count integer NOT NULL,
    machine_count integer NOT NULL,
    operation_count integer NOT NULL,
    inline boolean NOT NULL,
    traits json NOT NULL,
    warnings json NOT NULL,
    reading json,
    document bytea NOT NULL,
    shop_id character varying(32)
);
CREATE SEQUENCE public.instances_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.instances_number_seq OWNED BY public.instances.number;
CREATE TABLE public.runs (
    number bigint NOT NULL,
    id character varying(32) NOT NULL,
    created_at double precision NOT NULL,
    instance_id character varying(32) NOT NULL,
    previous_run character varying(32),
    options json NOT NULL,
    idempotency_key character varying(255),
    request_digest character varying(64),
    status character varying(16) NOT NULL,
    cancel_requested boolean NOT NULL,
    optimal boolean NOT NULL,
    attempt integer NOT NULL,
    lost_attempts integer NOT NULL,
    host character varying(64),
    lease_until double precision,
    started_at double precision,
    finished_at double precision,
    elapsed double precision NOT NULL,
    generation bigint NOT NULL,
    best_cmax double precision,
    best_objective double precision,
    lower_bound double precision,
    stop_reason character varying(32),
    error text,
    label text,
    late_jobs integer,
    adopted_at double precision
);
CREATE SEQUENCE public.runs_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.runs_number_seq OWNED BY public.runs.number;
CREATE TABLE public.schedules (
    run_id character varying(32) NOT NULL,
    role character varying(16) NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.shops (
    number bigint NOT NULL,
    id character varying(32) NOT NULL,
    created_at double precision NOT NULL,
    name text NOT NULL,
    revision integer NOT NULL,
    document bytea NOT NULL
);
CREATE SEQUENCE public.shops_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public.shops_number_seq OWNED BY public.shops.number;
ALTER TABLE ONLY public.instances ALTER COLUMN number SET DEFAULT nextval('public.instances_number_seq'::regclass);
ALTER TABLE ONLY public.runs ALTER COLUMN number SET DEFAULT nextval('public.runs_number_seq'::regclass);
ALTER TABLE ONLY public.shops ALTER COLUMN number SET DEFAULT nextval('public.shops_number_seq'::regclass);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.current_plan VALUES ('eedfb12c4df0b33ff416ca3b');
INSERT INTO public.generations VALUES ('eedfb12c4df0b33ff416ca3b', 1, 25, 25, 25, 0.018);
INSERT INTO public.generations VALUES ('d25ab15936e78c2fe0f15434', 1, 25, 25, 25, 0.014);
INSERT INTO public.generations VALUES ('6a0cc28d77c9dc0d240f9aa4', 1, 25, 25, 25, 0.012);
INSERT INTO public.generations VALUES ('8941d1e2c2468829e3005a44', 1, 4882, 0, 0, 0.011);
INSERT INTO public.generations VALUES ('dfdfd80b7b8142013fac7696', 1, 152.5, 151.5, 111.5, 0.007);
INSERT INTO public.generations VALUES ('00f3bc4d67a11dc2b7dd190b', 1, 4882, 0, 0, 0.016);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 1, 663, 663, 597, 0.012);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 2, 641, 641, 597, 0.014);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 3, 641, 641, 597, 0.015);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 4, 641, 641, 597, 0.017);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 5, 634, 634, 597, 0.018);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 6, 620, 620, 597, 0.023);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 7, 620, 620, 597, 0.026);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 8, 620, 620, 597, 0.034);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 9, 620, 620, 597, 0.037);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 10, 620, 620, 597, 0.041);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 11, 620, 620, 597, 0.042);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 12, 620, 620, 597, 0.044);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 13, 620, 620, 597, 0.045);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 14, 620, 620, 597, 0.046);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 15, 620, 620, 597, 0.048);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 16, 620, 620, 597, 0.049);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 17, 620, 620, 597, 0.05);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 18, 606, 606, 597, 0.052);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 19, 606, 606, 597, 0.053);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 20, 606, 606, 597, 0.054);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 21, 606, 606, 597, 0.056);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 22, 606, 606, 597, 0.057);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 23, 606, 606, 597, 0.058);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 24, 605, 605, 597, 0.06);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 25, 605, 605, 597, 0.061);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 26, 605, 605, 597, 0.062);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 27, 605, 605, 597, 0.064);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 28, 605, 605, 597, 0.065);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 29, 605, 605, 597, 0.066);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 30, 605, 605, 597, 0.067);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 31, 605, 605, 597, 0.069);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 32, 605, 605, 597, 0.07);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 33, 605, 605, 597, 0.071);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 34, 605, 605, 597, 0.073);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 35, 605, 605, 597, 0.074);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 36, 605, 605, 597, 0.075);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 37, 605, 605, 597, 0.077);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 38, 605, 605, 597, 0.08);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 39, 605, 605, 597, 0.082);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 40, 605, 605, 597, 0.083);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 41, 605, 605, 597, 0.085);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 42, 605, 605, 597, 0.087);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 43, 605, 605, 597, 0.088);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 44, 605, 605, 597, 0.089);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 45, 605, 605, 597, 0.091);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 46, 605, 605, 597, 0.093);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 47, 605, 605, 597, 0.095);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 48, 605, 605, 597, 0.096);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 49, 605, 605, 597, 0.097);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 50, 605, 605, 597, 0.099);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 51, 605, 605, 597, 0.1);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 52, 605, 605, 597, 0.101);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 53, 605, 605, 597, 0.102);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 54, 605, 605, 597, 0.104);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 55, 605, 605, 597, 0.106);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 56, 605, 605, 597, 0.107);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 57, 605, 605, 597, 0.108);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 58, 605, 605, 597, 0.11);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 59, 605, 605, 597, 0.112);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 60, 605, 605, 597, 0.113);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 61, 605, 605, 597, 0.114);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 62, 605, 605, 597, 0.115);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 63, 605, 605, 597, 0.117);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 64, 605, 605, 597, 0.118);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 65, 605, 605, 597, 0.119);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 66, 605, 605, 597, 0.12);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 67, 605, 605, 597, 0.122);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 68, 605, 605, 597, 0.125);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 69, 605, 605, 597, 0.127);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 70, 605, 605, 597, 0.129);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 71, 605, 605, 597, 0.131);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 72, 605, 605, 597, 0.134);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 73, 605, 605, 597, 0.139);
INSERT INTO public.generations VALUES ('9fbce682be8210093a20c351', 74, 605, 605, 597, 0.143);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 1, 663, 663, 597, 0.02);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 2, 641, 641, 597, 0.024);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 3, 641, 641, 597, 0.026);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 4, 641, 641, 597, 0.029);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 5, 634, 634, 597, 0.031);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 6, 620, 620, 597, 0.034);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 7, 620, 620, 597, 0.036);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 8, 620, 620, 597, 0.039);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 9, 620, 620, 597, 0.041);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 10, 620, 620, 597, 0.044);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 11, 620, 620, 597, 0.047);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 12, 620, 620, 597, 0.053);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 13, 620, 620, 597, 0.055);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 14, 620, 620, 597, 0.058);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 15, 620, 620, 597, 0.06);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 16, 620, 620, 597, 0.062);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 17, 620, 620, 597, 0.064);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 18, 606, 606, 597, 0.067);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 19, 606, 606, 597, 0.069);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 20, 606, 606, 597, 0.071);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 21, 606, 606, 597, 0.074);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 22, 606, 606, 597, 0.076);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 23, 606, 606, 597, 0.078);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 24, 605, 605, 597, 0.081);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 25, 605, 605, 597, 0.086);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 26, 605, 605, 597, 0.089);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 27, 605, 605, 597, 0.091);
INSERT INTO public.generations VALUES ('b52be820357004ae27d2406c', 28, 605, 605, 597, 0.093);
INSERT INTO public.instances VALUES (1, 'bab4ab597be4c055c61f369b', 1798166613.163877, NULL, 1, 1, 1, false, '{"operations": 1, "machine_pairs": 0, "has_due_dates": false, "features": {}}', '[]', '{"format": "csv", "encoding": "utf-8", "separator": ",", "sheet": null, "sheets": [null], "header_row": 1, "date_order": null, "decimal": null, "start": null, "timezone": null, "time_unit": "minute", "columns": [{"sheet": null, "column": "A", "header": "order", "field": "job", "unit": null, "example": "A"}, {"sheet": null, "column": "B", "header": "item", "field": "item", "unit": null, "example": "PIN"}, {"sheet": null, "column": "C", "header": "quantity", "field": "quantity", "unit": null, "example": "10"}], "fields": ["job", "job_name", "release", "due", "weight", "after", "job_metadata", "sequence", "operation_id", "operation", "name", "machine", "alternatives", "duration", "unit", "setup", "setup_unit", "run", "run_unit", "quantity", "lot_size", "pieces_per_setup", "pieces_in_step", "family", "interruptible", "lag", "lag_unit", "transport", "transport_unit", "lag_calendar", "step_release", "status", "remaining", "finished_at", "pinned_start", "metadata", "is_alternative", "follows_steps", "transfer_lots", "space_in_load", "setter", "operator", "tool", "needs", "run_method", "process", "done_quantity", "predecessors", "rate", "successors", "teardown", "job_status", "is_done", "remaining_quantity", "done_percent", "start", "end", "item"], "guesses": []}', '\x1f8b080055d82d6b04ff8d8e3f0bc23010c5bfcb9b3368a14bb68e2e2238384829b13df4845c6a7b19a4e4bb9bd2208e8eefcffdde2d50f6d44561858567894a30f0ae7fb0d00c7b5dc0438ececd05a9357886db8fdbe4ae384fb9703a1cb3784527cafa86ddef0cc24893530eb29d146aa1190c714b61ab3ab52b7d0a5159ee6541c97fc17fa36a83bcda8d4c7d7eab5ab9e903dda21810e6000000', 'f9bf5e0503fedbd7bcd41645');
INSERT INTO public.instances VALUES (2, 'e9961d9fd5d99a52241b67de', 1798166613.386062, NULL, 1, 1, 1, true, '{"operations": 1, "machine_pairs": 0, "has_due_dates": false, "features": {}}', '[]', 'null', '\x1f8b080055d82d6b04ff8d8e310bc2400c85ff4be61bb4d0e5b68e2e2238384829672fb491de5d6d738894fbefe6685147c91092bcbcef2dc0e4b0899e183438f291111438d3f6e471067d5d80ac9cced50552ade01e6e3fdb4ab4de3814c1e97094e1118d67e217e8fd4ec113a9ebc5b85010469c0c53f0ebf706d88c15d8b85e455b668c4336d6b001bdc014e73e771b85e3e3307c8df394527e984264f2dd968dd17d22fd4d2e1548c866246c0554a45aea0d84c9826920010000', 'f9bf5e0503fedbd7bcd41645');
INSERT INTO public.instances VALUES (3, '78ed4c11c645a05f9fda5850', 1798166613.470098, NULL, 1, 1, 1, true, '{"operations": 1, "machine_pairs": 0, "has_due_dates": false, "features": {}}', '[]', 'null', '\x1f8b080055d82d6b04ff8d8e310f82400c85ffcb9b6f508ccb6d8c2ec6c4c1c11072420335dc81d08b3184ff6e09441d4d87a67dedfbde08614f790c2cb0f01ca2100cbc2b6a0e34c05e4770a9d239bd60ca0ceeeded679bea6d709ef4e07438eaf0882e08cb0b76bb31781257b51aef0cda8e7a27dc86e57b05acc606655c54d8643f633c892b9d38d8117d1ceab99751392136cdd7789ea6697ee8db281caa359b90ff44fa9bbc37d09079c75428289932ad37659f78cb20010000', 'f9bf5e0503fedbd7bcd41645');
INSERT INTO public.instances VALUES (4, '69ae59a2e2493898356c74c9', 1798166613.572692, NULL, 4, 4, 9, false, '{"operations": 9, "machine_pairs": 12, "has_due_dates": true, "features": {"machine groups or alternatives": "job ''WO-1'', operation ''20''", "calendars": "machine ''SAW''"}}', '["No ''start'' was given, so the plan starts now: 2026-12-25T03:43 (Europe/Madrid)."]', '{"format": "csv", "encoding": "utf-8", "separator": ",", "sheet": null, "sheets": [null], "header_row": 1, "date_order": null, "decimal": ".", "start": "2026-12-25T03:43", "timezone": "Europe/Madrid", "time_unit": "minute", "columns": [{"sheet": null, "column": "A", "header": "Order", "field": "job", "unit": null, "example": "WO-1"}, {"sheet": null, "column": "B", "header": "Operation No", "field": "operation_id", "unit": null, "example": "10"}, {"sheet": null, "column": "C", "header": "Description", "field": "name", "unit": null, "example": "Saw"}, {"sheet": null, "column": "D", "header": "Machine", "field": "machine", "unit": null, "example": "SAW"}, {"sheet": null, "column": "E", "header": "Setup (min)", "field": "setup", "unit": "minute", "example": "10"}, {"sheet": null, "column": "F", "header": "Time per piece (min)", "field": "run", "unit": "minute", "example": "1.5"}, {"sheet": null, "column": "G", "header": "Quantity", "field": "quantity", "unit": null, "example": "40"}, {"sheet": null, "column": "H", "header": "Due date", "field": "due", "unit": null, "example": "2027-03-16"}], "fields": ["job", "job_name", "release", "due", "weight", "after", "job_metadata", "sequence", "operation_id", "operation", "name", "machine", "alternatives", "duration", "unit", "setup", "setup_unit", "run", "run_unit", "quantity", "lot_size", "pieces_per_setup", "pieces_in_step", "family", "interruptible", "lag", "lag_unit", "transport", "transport_unit", "lag_calendar", "step_release", "status", "remaining", "finished_at", "pinned_start", "metadata", "is_alternative", "follows_steps", "transfer_lots", "space_in_load", "setter", "operator", "tool", "needs", "run_method", "process", "done_quantity", "predecessors", "rate", "successors", "teardown", "job_status", "is_done", "remaining_quantity", "done_percent", "start", "end", "item"], "guesses": []}', '\x1f8b080055d82d6b04ffad935d6bc2301486ff4bae2d4bfae97a274cd898b20b052f868cccc69961531713c449fffbcea9ad6d755207bb51733ede9cf3bcf1408c4cc59b55d29098a4525923488f6c0dd71870a91b3acc75dc604abdd8f72085f5df9912901d5a9d6dc4dd98275a26905af0b55009d75b12bf1e08846292f03dcaade4d21ca310c01f24cd148a59bc6d27b0dbac2c7c2eb52473fcca5268a7514c29e63238b0000ff93c877cca172ba944e3a6c9600685d508e5d579af9c6334983e0e1d06151f3ab31b481791ce0ef70f1de3a7d1e8174198f6337b6f4c3a7b2906f9b25c1969f624f6698f2440a2e01d39d473580842c056732333d5e8654843f1148b277c078792049e0b02893d36913802d9ad30b82da327126e43616a35ba504b54506a11af1f9c54dce0a4e235549ec57e57d85ceb94286a19863b96c3b8143cac8c0118c8b886115ec208a0a00bc64dabb466a826680279d072bd6e11b9dce4be06c282f626f8ffa837e95f6ef22fb6fa2792576c1d772ee105350aefcc0ebfb504c3cab3c719dde047d7e36c3cab2b5bdce0a81f9e7931cf7f00d1c86b69d1040000', NULL);
INSERT INTO public.instances VALUES (5, 'b9fb4d86b2bfe3a6a3819249', 1798166613.657651, 'Four orders (synthetic)', 4, 3, 10, true, '{"operations": 10, "machine_pairs": 12, "has_due_dates": true, "features": {}}', '[]', 'null', '\x1f8b080055d82d6b04ff9d914f6bc24010c5bf8acca9425af2f7929b52a5a5911e2278100f6b3235dbc6ddb29b2021e4bb77a20dddad82e27186f7667ef3a605c1f60831cc65ad4652e5a8f4e84137a22ab0e2d9181cf8945b0df1ba059e936ef5fee851f3d79516eca3a232af6986e780fc46c52a2ec5c931a8d881347b96155cf4bbd2c9eae8394921f6ddce698791cb5a094b9d4c962f334b1f4586fe0d9b036b2cc7e235492c836f1ae65c705d5886f3159eff14759b7ecd70b54f8e21ab92891d527df9dc1b2e084ca067c5cbd2e2393b20746d98e00f66aa58f685fd132ed3a457c20fccf017d749fec5121a24b5a607efa8a1b044a6e9d5a17b2f966762dd92689fd0a6fb0147a388dbd0020000', NULL);
INSERT INTO public.instances VALUES (6, 'ddc9e68eeb0502539bf4857f', 1798166613.777902, NULL, 8, 6, 48, true, '{"operations": 48, "machine_pairs": 168, "has_due_dates": false, "features": {}}', '[]', 'null', '\x1f8b080055d82d6b04ff95944d4e84401085efd2eb590c0dfdc7114c3c8199c5e84c22260e46c715e1eed261617f8f00ba7e54d5fb5e173598b7fef9cbb44f83e92ea6350f477330fdc7f5f37ceffadb2cbc9f5f5ebbdb75521fab49bd7ccfa269531c0f8329e406b25339f7feadf695543bc8b111b986dc24912d641bc653fe6086cab6d7a1682b1da531e72ea0e8ba76522d89d522d375adb31968f025542efd2bd44e5a515f8a505665894499e93a293323694aa6dc789d897d1761b16f0c12354d5bdd1f222f569b4be2b45ade319650d9f63a141b27bfe9bad12cc5b5ca4c2c5969cec4bcbe23a19c2ba1f2e07528ce9df696778273b7c77a354de45a653ef3224fc6ed6cc9e43799d8d8e97a9129ee40692284aaf4f6314fab9793501eb72ffc034a5d71011abd4e349dd4154d07fd65687a6747425ebed3f803aa3ade76af060000', NULL);
INSERT INTO public.instances VALUES (7, '631eed6a61b8f8c14d545edf', 1798166614.163178, NULL, 8, 6, 48, true, '{"operations": 48, "machine_pairs": 168, "has_due_dates": false, "features": {}}', '[]', 'null', '\x1f8b080056d82d6b04ff95944d4e84401085efd2eb590c0dfdc7114c3c8199c5e84c22260e46c715e1eed261617f8f00ba7e54d5fb5e173598b7fef9cbb44f83e92ea6350f477330fdc7f5f37ceffadb2cbc9f5f5ebbdb75521fab49bd7ccfa269531c0f8329e406b25339f7feadf695543bc8b111b986dc24912d641bc653fe6086cab6d7a1682b1da531e72ea0e8ba76522d89d522d375adb31968f025542efd2bd44e5a515f8a505665894499e93a293323694aa6dc789d897d1761b16f0c12354d5bdd1f222f569b4be2b45ade319650d9f63a141b27bfe9bad12cc5b5ca4c2c5969cec4bcbe23a19c2ba1f2e07528ce9df696778273b7c77a354de45a653ef3224fc6ed6cc9e43799d8d8e97a9129ee40692284aaf4f6314fab9793501eb72ffc034a5d71011abd4e349dd4154d07fd65687a6747425ebed3f803aa3ade76af060000', NULL);
INSERT INTO public.instances VALUES (8, '9579e157788daf435ccc4e7f', 1798166614.364371, NULL, 2, 2, 4, true, '{"operations": 4, "machine_pairs": 2, "has_due_dates": false, "features": {}}', '[]', 'null', '\x1f8b080056d82d6b04ffab56caca4f2a56b28aae56ca4c51b252f23250d251ca2f482d4a2cc9cccf8348e426266764e6a502657d41b229a51049252b63e35a9d6a25246943146943b3da58900288c12039dc06a3ea3433443318d55e0b13a0c1b1b5009d4410a4bc000000', NULL);
INSERT INTO public.runs VALUES (1, 'eedfb12c4df0b33ff416ca3b', 1798166613.185228, 'bab4ab597be4c055c61f369b', NULL, '{"method": "memetic", "objective": "makespan", "time_limit": 10.0, "max_generations": null, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": null, "timing": "early", "buffer": null}', NULL, 'b26c2c1709975f1dbf48b2183f5623e28af5ead7c6f649ad74b0034ac8e48460', 'succeeded', false, true, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166615.310789, 1798166613.271552, 1798166613.310793, 0.01774169099996925, 1, 25, 25, 25, 'optimal', NULL, NULL, 0, 1798166613.368151);
INSERT INTO public.runs VALUES (2, 'd25ab15936e78c2fe0f15434', 1798166613.387121, 'e9961d9fd5d99a52241b67de', 'eedfb12c4df0b33ff416ca3b', '{"method": "memetic", "objective": "makespan", "time_limit": 10.0, "max_generations": null, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": null, "timing": "early", "buffer": null}', NULL, '1c03160a0092eee3605a0a9a148abef28ac98d1b16a945dfa38e5ae54dfd6f16', 'succeeded', false, true, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166615.430697, 1798166613.403988, 1798166613.430701, 0.014173416999938127, 1, 25, 25, 25, 'optimal', NULL, 'Rush A', 0, NULL);
INSERT INTO public.runs VALUES (3, '6a0cc28d77c9dc0d240f9aa4', 1798166613.471143, '78ed4c11c645a05f9fda5850', 'd25ab15936e78c2fe0f15434', '{"method": "memetic", "objective": "makespan", "time_limit": 10.0, "max_generations": null, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": null, "timing": "early", "buffer": null}', NULL, 'd0f18ad7bde4b66ea07b50f8a4bc96c39193f3d4d82a3e919e6160c5b45118b0', 'succeeded', false, true, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166615.518547, 1798166613.486754, 1798166613.518616, 0.012362981999899603, 1, 25, 25, 25, 'optimal', NULL, 'Rush A', 0, NULL);
INSERT INTO public.runs VALUES (4, '8941d1e2c2468829e3005a44', 1798166613.583275, '69ae59a2e2493898356c74c9', NULL, '{"method": "memetic", "objective": "tardiness", "time_limit": 10.0, "max_generations": 2, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": null, "timing": "early", "buffer": null}', NULL, 'ae964b2fb52e0150be4339bf7033ded1e92478ca9627494f1875eb73e415f5f7', 'succeeded', false, true, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166615.620925, 1798166613.596198, 1798166613.620928, 0.01115860300001259, 1, 4882, 0, 0, 'optimal', NULL, NULL, 0, NULL);
INSERT INTO public.runs VALUES (5, 'dfdfd80b7b8142013fac7696', 1798166613.658553, 'b9fb4d86b2bfe3a6a3819249', NULL, '{"method": "dispatch", "objective": "tardiness", "time_limit": 10.0, "max_generations": null, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": null, "timing": "early", "buffer": null}', 'monday', 'b785ec81779a74b8f08c3e9e53cf6cc312292060eb9457df2deae764916161cf', 'succeeded', false, false, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166615.68586, 1798166613.668591, 1798166613.685863, 0.007296897999935936, 1, 152.5, 151.5, 111.5, 'completed', NULL, NULL, 1, NULL);
INSERT INTO public.runs VALUES (6, '00f3bc4d67a11dc2b7dd190b', 1798166613.702446, '69ae59a2e2493898356c74c9', '8941d1e2c2468829e3005a44', '{"method": "memetic", "objective": "tardiness", "time_limit": 10.0, "max_generations": 2, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": 60, "timing": "early", "buffer": null}', NULL, 'bb4cb14d7b1aec71f7479254236a22be02925a8fcfcda22ff02f668bbbe3c81f', 'succeeded', false, true, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166615.748405, 1798166613.717408, 1798166613.748408, 0.015654223999945316, 1, 4882, 0, 0, 'optimal', NULL, NULL, 0, NULL);
INSERT INTO public.runs VALUES (10, 'e65023c7ed837e54b980a8f6', 1798166614.387701, '69ae59a2e2493898356c74c9', NULL, '{"method": "memetic", "objective": "tardiness", "time_limit": 10.0, "max_generations": 2, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": null, "timing": "early", "buffer": null}', NULL, 'ae964b2fb52e0150be4339bf7033ded1e92478ca9627494f1875eb73e415f5f7', 'queued', false, false, 0, 0, NULL, NULL, NULL, NULL, 0, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.runs VALUES (7, '9fbce682be8210093a20c351', 1798166613.778685, 'ddc9e68eeb0502539bf4857f', NULL, '{"method": "ga-lp", "objective": "makespan", "time_limit": 3.0, "max_generations": 1000000, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {"fitness": "graph"}, "freeze": null, "timing": "early", "buffer": null}', NULL, 'a83d7950db608563412cf9694e4fe3f77d5d65f62ad236afa06e9dac4fd30573', 'cancelled', true, false, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166616.127943, 1798166613.790351, 1798166614.127946, 0.14316802300004383, 74, 605, 605, 597, 'cancelled', NULL, NULL, 0, NULL);
INSERT INTO public.runs VALUES (8, 'b52be820357004ae27d2406c', 1798166614.163889, '631eed6a61b8f8c14d545edf', NULL, '{"method": "ga-lp", "objective": "makespan", "time_limit": 3.0, "max_generations": 1000000, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {"fitness": "graph"}, "freeze": null, "timing": "early", "buffer": null}', NULL, 'a83d7950db608563412cf9694e4fe3f77d5d65f62ad236afa06e9dac4fd30573', 'running', false, false, 1, 0, '1bb0d1e7d4df4b961350e8c7bcb62664', 1798166616.284618, 1798166614.175076, NULL, 0.09406734699996377, 28, 605, 605, 597, NULL, NULL, NULL, 0, NULL);
INSERT INTO public.runs VALUES (9, '84d1c167f7d4576106ed2452', 1798166614.365296, '9579e157788daf435ccc4e7f', NULL, '{"method": "memetic", "objective": "makespan", "time_limit": 10.0, "max_generations": null, "target": null, "stall_limit": null, "seed": 0, "threads": null, "parameters": {}, "freeze": null, "timing": "early", "buffer": null}', NULL, '29e859855584fb4998f59506a225743968348cd36f6a1d6a185e92c945e62dfb', 'cancelled', true, false, 0, 0, NULL, NULL, NULL, 1798166614.376875, 0, 0, NULL, NULL, NULL, 'cancelled', NULL, NULL, NULL, NULL);
INSERT INTO public.schedules VALUES ('eedfb12c4df0b33ff416ca3b', 'best', '\x1f8b080055d82d6b04ff5d52bb6ec3300cfc17cd19d2025dbc65ec5214e8d021080cc5666d26b2e44a548236c8bff76839cd63135fc73b9e4e4678a03a7b165399817d16320b3390f4a1d50ce1c90d5261bba346f8409ab57b4aa3f548639c7d871cd9e87e6efbea837519ddcf2f0be3c29162bd0dd903541361c4a075a6929809fb2e8053f148dcf5426d2d36b6ec2925532d016285ea5dd896e8bfe90be0b5aa28c8836d7accdc64b641c491a7660f9a1fab4f903cdae8411b48eb8d92a1688583d7f864b0028d2bd57229207e423c63ffc32410c4ddc08d2ec2946492fa5a6973c12eec12491ea7894829e4d8d0cce16859a643024cdf50ff15a2a94e26924dc163a70f02659d392f4cd35bdf5138103a3090a81bc84ba17f5d3d933a43e277b65e587e4cf5b4d4b89c1162595d56ade59ea8033d0ca383edba55cdbab7c15b3db5797f7dc3d42d2eae803fc02aff1e4117cea72b14a7a5c50917ecfc251e34e1f6fec6c42cecf87772a97074211126d71b457f38e6d5f17acfeacc653d18b78c9f2b4d7ffd9ee73f11946f3305030000');
INSERT INTO public.schedules VALUES ('d25ab15936e78c2fe0f15434', 'previous', '\x1f8b080055d82d6b04ff5d52bb6ec3300cfc17cd19d2025dbc65ec5214e8d021080cc5666d26b2e44a548236c8bff76839cd63135fc73b9e4e4678a03a7b165399817d16320b3390f4a1d50ce1c90d5261bba346f8409ab57b4aa3f548639c7d871cd9e87e6efbea837519ddcf2f0be3c29162bd0dd903541361c4a075a6929809fb2e8053f148dcf5426d2d36b6ec2925532d016285ea5dd896e8bfe90be0b5aa28c8836d7accdc64b641c491a7660f9a1fab4f903cdae8411b48eb8d92a1688583d7f864b0028d2bd57229207e423c63ffc32410c4ddc08d2ec2946492fa5a6973c12eec12491ea7894829e4d8d0cce16859a643024cdf50ff15a2a94e26924dc163a70f02659d392f4cd35bdf5138103a3090a81bc84ba17f5d3d933a43e277b65e587e4cf5b4d4b89c1162595d56ade59ea8033d0ca383edba55cdbab7c15b3db5797f7dc3d42d2eae803fc02aff1e4117cea72b14a7a5c50917ecfc251e34e1f6fec6c42cecf87772a97074211126d71b457f38e6d5f17acfeacc653d18b78c9f2b4d7ffd9ee73f11946f3305030000');
INSERT INTO public.schedules VALUES ('d25ab15936e78c2fe0f15434', 'best', '\x1f8b080055d82d6b04ff5d52b16ee3300cfd17cd19d203ba78eb784b71c00d371485c158acad469652894ad033f2ef7db4ecc4ed6493221fdf7be464c48ddc96e0c4346674a1089b9d1959866835c3f8751d52f1f0ce9db8336b968e9c4f149046bb0b3d724cc97f6eebda33f982ea5f8f3be3e385537b8825005413f18446f2a6915418f356c0f9f1c2ae1f846d2b94ac0b9cb369f60021e1f63d1e6a742b7a0378ab2a4cf388aa91ba013d4b46671da288e7c0dd1134ff3efd03c90ba500da407a7955329c485c0c1a4f062350f8a45ad607c40f8817ec1b4c0641f886a9bc0a539259dafb8b2d15bbeace2ce5347724ceb1a48e170e1772321b0930fd87fab7984c3399c49463c0cc1005ca7a73dd996ea0d0733c332ad090b91f3948a57f1fbd90ba42e247a1204e3e4df3b0d7b8da08b14eb7ac5aab9f6009f4389e3cd6ae53d5c0ef6b08a4569b3fbf9fd1b5c59dcf862c09cdb44b1ef46bf50642f1fe3e42a32b54e8c93875ebfb40e5b7385d15cd1cebe27ca4e5827e58805585cdce8b38effecf4b856448f231333a5f5e15fd87f7f703698f4e17b98e8740eb70e8d20ddb6baea3c16d825565f67dbab5e83e62b2cb662cc17264ea7dee217a715e35627f33a59d216bd7dfc49bbc8d01ee81f4f50bba3363efa9030000');
INSERT INTO public.schedules VALUES ('6a0cc28d77c9dc0d240f9aa4', 'previous', '\x1f8b080055d82d6b04ff5d52b16ee3300cfd17cd19d203ba78eb784b71c00d371485c158acad469652894ad033f2ef7db4ecc4ed6493221fdf7be464c48ddc96e0c4346674a1089b9d1959866835c3f8751d52f1f0ce9db8336b968e9c4f149046bb0b3d724cc97f6eebda33f982ea5f8f3be3e385537b8825005413f18446f2a6915418f356c0f9f1c2ae1f846d2b94ac0b9cb369f60021e1f63d1e6a742b7a0378ab2a4cf388aa91ba013d4b46671da288e7c0dd1134ff3efd03c90ba500da407a7955329c485c0c1a4f062350f8a45ad607c40f8817ec1b4c0641f886a9bc0a539259dafb8b2d15bbeace2ce5347724ceb1a48e170e1772321b0930fd87fab7984c3399c49463c0cc1005ca7a73dd996ea0d0733c332ad090b91f3948a57f1fbd90ba42e247a1204e3e4df3b0d7b8da08b14eb7ac5aab9f6009f4389e3cd6ae53d5c0ef6b08a4569b3fbf9fd1b5c59dcf862c09cdb44b1ef46bf50642f1fe3e42a32b54e8c93875ebfb40e5b7385d15cd1cebe27ca4e5827e58805585cdce8b38effecf4b856448f231333a5f5e15fd87f7f703698f4e17b98e8740eb70e8d20ddb6baea3c16d825565f67dbab5e83e62b2cb662cc17264ea7dee217a715e35627f33a59d216bd7dfc49bbc8d01ee81f4f50bba3363efa9030000');
INSERT INTO public.schedules VALUES ('6a0cc28d77c9dc0d240f9aa4', 'best', '\x1f8b080055d82d6b04ff5d52c16edb300cfd179d7348370c037ceb719761c00e3b1485c158acad469632894ad01af9f73e5a76e2f66493221fdf7be464c48ddc96e0c4346674a1089b9d1959866835c3f8751d52f1f0ca9db8336b968e9c4f149046bb0b3d724cc9bf6debda33f982ea6f3f76c6c70ba7f6104b00a826e2098de44d23a930e6ad80f3e3855d3f08db562859173867d3ec0142c2ed6b3cd4e856f402f0565598e6279047ea06f42c199d7588229e037747d0fcfbf80f242f94026803e9e959c970227131683c198c40e1a36a591f103f205eb06f301904e11bb8f12a4c496669ef2fb654ecaa3bb394d3dc9138c7923a5e385cc8c96c24c0f41fea5f6232cd6412538e0133431428ebcd7567ba8142cff1cca84043e67ee42095fe7df442ea0a89ff0b0571f2669a87bdc6d5468875ba65d55afd34cd77a0c7f1e4b1769daa067e5e4320b5dafcf9f51b5d5bdcf96cc892d04cbbe441bf566f2014efef2334ba42859e8c53b73e0f547e8bd355d1ccb12ece475a2ee88b055855d8ecbc88f3ee7d5e2a2443928f99d1f9f4ace85fbcbf1f487b74bac8753c045a8743976ed85e731d0d6e13ac2ab3efd3ad45f711935d366309962353ef730fd18bf3aa11fb9b29ed0c59bbfe26dee46d0c700fa4af1f3c1ca913a9030000');
INSERT INTO public.schedules VALUES ('8941d1e2c2468829e3005a44', 'best', '\x1f8b080055d82d6b04ffb5594d6fdb3810fd2fbaaed215a96fdd0a6c815d6c823dd4400f416028369ba85124af2cc54883fcf77d43c9a648eb2bdde452582a450ee7bd99373379b1eaec51ac9b22abadc47acc8aa616966d3d8afabedcd21b819fd906afcadb1f6253674f026febb4da6685d8eff11edf67c51d5e8ab4ca9ffb0bd74f69de60b9635b797910d5fab66c0a6c8ae77287cfd2dc4aeaaa11382e7d10fb5d5a58891745dcb60e22bbbbafc576ad0e92bba4b558ff286ff7728fd3a2efd87d4dd7b012e6c5be4ffb6dee615ff79233cfb3addbb2ae735188cd036cbdfcbcfaf3cb0583b587b42a603fb6bcbe21bb4495d65959d0f38b85b3b0f8db3f72e5e9fff08a39f8b43b058f5f3f7fc3f31ed6c28b3c64b625e8a2ae875ff2ed3a25f7728707178c5f707fe544b035719cdf1c867ff1313e385f14275c5b94c301fb7add1dc4981f06f0d6b6696db69210aedd8bbad9c113f859897dd9541bd15dee9066b5844a5a484ff0f0f7b2b292172c4df725fc7fba94ad2eefc23ce3f2afb6b5b94f8b3b513e097c2f8fbd7b1445ddfaeda33df10aa8fabe38792ebc70dc0be6af989b387edfbd454af4b0bea6075ce6df262deaac7e06dd9c577b0266aec3dcb2862ba825c0126acf0f8251ac4d18cfb18e564e987871dfe2fefd0027f32357c3da8d40f40e6c8e9f6360039b11a8779578caca660f3e891d2e35c5f665802b7f0461f83fdc0100093de50e42a92395e7336c3de374e9cffe06430176e6f4795a798934ec14b51dad564d55bc8557aeceababbf2e2f15a9bcc00795da0b86f108ab607b9c308d3043ac622c71b54526ab424640a90cc23c9542f8440a89c769754c8b3d4251c8f43308e26a19a13ed0173360072bc6911e14056dab03fb6ff17c4849e846d388795d432d94f81c13797c64b43f1136a11611438496798f6b369b78334f570c375a8637231347f2c8262ff762bb1051b99124f73bdf75064f4e9ac08734e12c78035d144c340d51d08337e047f16fa92b113ec9d351fd49fa35611f8addb30037b1f403aa957ab11b2b4560138a40d5d0089403b16baaffe2d855ae981083059e582a06326d0ef97ba918e80975864fb08a25de109ffea8b23cd7d2834128d3a3467ad08a49152eb2681bba1e8ac925a9e1ace234e9c43c16f5e91482260b8ac90fc80cef7cd51924911990e9a90c3765ddac16233d3198384e2606d515c8b81801724957701632e740c65a5e707d95e3dd094d1f97f4d14ad17401a8bc4cd83fcc1df360bb893f14b65766d41a687b460d3315b5aa0ef6f8480187a89d6f0b90649c99b620e49e56c0f5ba82a916505ab85c04a853ee17708b71fe304fcce08cf20d386ba5d0480bc87c3daa4d9c8da83e2bde6419d356eb7276311cd9547c68d60c29fe59d76a4676c4f5c8468da172f484e2331f55c972b4cd8a6731daca1753923fef8aa5923feaf085926f387c86532109edb2fe8f488519453babc22029a3595a37476ae75668e93143291f7739e66b3479f164afa70fbcfa1d467fb5515046548be87dde96066f8c85912fb383387dd14e48701562635ff3687c97d17449332a7039f5de47fb891963f6cbfa6bccfe00e2a2363e59d316c403cd6c677fe051b38f87d317adfdc162fb99663fe9d588fd5296c7cca72e69d47cb0d5ace7dfc9fdb0a9ef7d4a4d23d6b773d331f341c709fb411f735cd6d91f736afbcedd0fc096d1c78f428a83aead688783924b6d919b97290283f318d6e9e344884dd18d6f230f99ada9b33cfb2947b318377e42f9e03850d6aef54caeaf1d1b85e88d7d4d89874644373727cfa994dd9e27377ccb7914a96d8f3b78906ddd5525cd5cdbb1322aa02e60d4bcb03d588eecde72b0f3c9f37d49cc5f3abf6b4ddbc303aa0cde7678c49c809463ea7082d7183daa49fbfa21a339f8117fd077581d1d37f1404155802f52471af9ff2c0b9aeb7e692a30e6f7ab745b815ea06c863f27d49bfbd39f205eff03f63247a0e9180000');
INSERT INTO public.schedules VALUES ('dfdfd80b7b8142013fac7696', 'best', '\x1f8b080055d82d6b04ffbd574d6fe23010fd2f39b31526505a6e5ded56bbda567b68a51eaa5564c005b7c18e1207c456fdeffbc609c44e08a4adb4b7c41f33f39e67c6cfaf81912b11e54a9a6012aca4ca8d087ac14a98a59e63642eb3849bd912637afa2c6646ae05860d4fe752892cc3380c48b5c0a0e069bc7517466b1ee758ce46ec6cd40b62bd116934d5b98265c6ec984eb09dc7c1e489c7998063fe22e051d1a6016dda08b9581a318f2a977b7bdc88e8594f332c76163ec14f44a882c9301c938d159f2d116d3918f6ade1a93626164acc5e10facdd5fd8fef087dc3530530b0f8f8078813917223b5a2ffd700aeb0f4e1f7174620777318a2ffd207feeeae1ef09f215e501af67b8120bc237cc4083833913335cf0b07c16480f94c983c0926f84a45a6f37426ca40365c1acb3199a31ff0f1a4d360f28a953cd3a06b1f40af8a336cc4f9d60b664bae1642af05b65b9f8b9550a640e8445606fd061a14272e833bbe09de7a4768187834ec282d6d127e6b93f529153c2668ae626284f9d34cb41391a4622d759e81679120a423c7d68d0e3774878ffb3c55c70921feabbcb8fd79738381920fc600b32064082c3e2176b26264d08911d64ec92e08870c3a2c37870780d22537bcb81d367e89ed866f8ff331f4f8a82508231a0a428acaaf5142d31525ccd6f07f4993b02b333e00879b6ba964b6f4b9a9f3eff7901a373b66c246e9501655acd0fc673851daa0512e3a02aea272b036aba28ed46f137e558c01a0c80102e66700cd555089ecd35069d5c7fb65d79a70a376a8f896ca38f64fbdd991dd0ee1dd1c7b76f1e11381818a07ba114ef380452d347cf0c8fb0ecec6c5504779ecc4f7172491e8e3a4a90ae810f39f01da7a2dd4a3651dd3df89dc21e3b671e6d4f5dc4eeb57ba77e6fb9be61cd07d322ebdeca75e7f9a8cf7dd084d55d3ed46708276786824459d063f296a0dcf8a84a2111ce879a420aac4e85601943e2d2570e076ac73d1b51378713b6c145d115aaa90ab109392d475a9250b8d6b55ec4caf925890e6dc2be0a6f0dd09b2257f3248aeb9d5d8053c74ef68ba8d7690201029c1ac0cb59d76c2fa385522825642434609742ad45f99709154915825661b654b0d2d6ad21caa9c94bd24e9ea8547773009c21d143ad13628d4ce1d20f05682b88e498e62e7411f63cf01556a8b03ea1e07ed7f4df9ec45104d1d1c508eb638609487873de499bd345b3c5cd856591e4821b32d6145e1c79a2311a8dc6bba1c1d43950f96f225941b19cbbff63d82e33a0b2fc3e130c4be586702361effeccf62574c8571165aadf45efb17e71717a3c141fbe59d5d9aa72ef35ee3e3010b191e6d4ef0288edaaba77aa1452f92de507b318d9c2fdfa5d513f31cc9f80fbf74a80dce0e0000');
INSERT INTO public.schedules VALUES ('00f3bc4d67a11dc2b7dd190b', 'previous', '\x1f8b080055d82d6b04ffb5594d6fdb3810fd2fbaaed215a96fdd0a6c815d6c823dd4400f416028369ba85124af2cc54883fcf77d43c9a648eb2bdde452582a450ee7bd99373379b1eaec51ac9b22abadc47acc8aa616966d3d8afabedcd21b819fd906afcadb1f6253674f026febb4da6685d8eff11edf67c51d5e8ab4ca9ffb0bd74f69de60b9635b797910d5fab66c0a6c8ae77287cfd2dc4aeaaa11382e7d10fb5d5a58891745dcb60e22bbbbafc576ad0e92bba4b558ff286ff7728fd3a2efd87d4dd7b012e6c5be4ffb6dee615ff79233cfb3addbb2ae735188cd036cbdfcbcfaf3cb0583b587b42a603fb6bcbe21bb4495d65959d0f38b85b3b0f8db3f72e5e9fff08a39f8b43b058f5f3f7fc3f31ed6c28b3c64b625e8a2ae875ff2ed3a25f7728707178c5f707fe544b035719cdf1c867ff1313e385f14275c5b94c301fb7add1dc4981f06f0d6b6696db69210aedd8bbad9c113f859897dd9541bd15dee9066b5844a5a484ff0f0f7b2b292172c4df725fc7fba94ad2eefc23ce3f2afb6b5b94f8b3b513e097c2f8fbd7b1445ddfaeda33df10aa8fabe38792ebc70dc0be6af989b387edfbd454af4b0bea6075ce6df262deaac7e06dd9c577b0266aec3dcb2862ba825c0126acf0f8251ac4d18cfb18e564e987871dfe2fefd0027f32357c3da8d40f40e6c8e9f6360039b11a8779578caca660f3e891d2e35c5f665802b7f0461f83fdc0100093de50e42a92395e7336c3de374e9cffe06430176e6f4795a798934ec14b51dad564d55bc8557aeceababbf2e2f15a9bcc00795da0b86f108ab607b9c308d3043ac622c71b54526ab424640a90cc23c9542f8440a89c769754c8b3d4251c8f43308e26a19a13ed0173360072bc6911e14056dab03fb6ff17c4849e846d388795d432d94f81c13797c64b43f1136a11611438496798f6b369b78334f570c375a8637231347f2c8262ff762bb1051b99124f73bdf75064f4e9ac08734e12c78035d144c340d51d08337e047f16fa92b113ec9d351fd49fa35611f8addb30037b1f403aa957ab11b2b4560138a40d5d0089403b16baaffe2d855ae981083059e582a06326d0ef97ba918e80975864fb08a25de109ffea8b23cd7d2834128d3a3467ad08a49152eb2681bba1e8ac925a9e1ace234e9c43c16f5e91482260b8ac90fc80cef7cd51924911990e9a90c3765ddac16233d3198384e2606d515c8b81801724957701632e740c65a5e707d95e3dd094d1f97f4d14ad17401a8bc4cd83fcc1df360bb893f14b65766d41a687b460d3315b5aa0ef6f8480187a89d6f0b90649c99b620e49e56c0f5ba82a916505ab85c04a853ee17708b71fe304fcce08cf20d386ba5d0480bc87c3daa4d9c8da83e2bde6419d356eb7276311cd9547c68d60c29fe59d76a4676c4f5c8468da172f484e2331f55c972b4cd8a6731daca1753923fef8aa5923feaf085926f387c86532109edb2fe8f488519453babc22029a3595a37476ae75668e93143291f7739e66b3479f164afa70fbcfa1d467fb5515046548be87dde96066f8c85912fb383387dd14e48701562635ff3687c97d17449332a7039f5de47fb891963f6cbfa6bccfe00e2a2363e59d316c403cd6c677fe051b38f87d317adfdc162fb99663fe9d588fd5296c7cca72e69d47cb0d5ace7dfc9fdb0a9ef7d4a4d23d6b773d331f341c709fb411f735cd6d91f736afbcedd0fc096d1c78f428a83aead688783924b6d919b97290283f318d6e9e344884dd18d6f230f99ada9b33cfb2947b318377e42f9e03850d6aef54caeaf1d1b85e88d7d4d89874644373727cfa994dd9e27377ccb7914a96d8f3b78906ddd5525cd5cdbb1322aa02e60d4bcb03d588eecde72b0f3c9f37d49cc5f3abf6b4ddbc303aa0cde7678c49c809463ea7082d7183daa49fbfa21a339f8117fd077581d1d37f1404155802f52471af9ff2c0b9aeb7e692a30e6f7ab745b815ea06c863f27d49bfbd39f205eff03f63247a0e9180000');
INSERT INTO public.schedules VALUES ('9fbce682be8210093a20c351', 'best', '\x1f8b080056d82d6b04ffbd9be1729b3810c7df85cfb91b0302ec3cc2cdf4093a1d8f93d084d631191b2773d7c9bbdffe1788764511eba4edf44b8960bd3fedeaaf95103f92ae79acb7e743d325d7c9637338777572953cd6dd437b477fb9dffdb57fa23fb437dfeadbae79ae71d7ee7b7d7ada1de8cff47073b8a7bfd5bbe3fe5f79dff679b73fd3dde5aab84af6ed4b7ddcdeb4e703d92c3615d97ba24777fbe4faeb6e7faae907479bfd032f7573ffd0d577db6e77bc6b0ef5e9945cafc8ceaeabb7dfda9bfeeaeda6af647f0b8ee4dab972036bb70ff4d4f0b76c5da657c94ddb75fbfa50df7e27773fadc8d797ddf140de93b1cf5fe0517ddc754d7bc0f58f847e85eefb07f7bdb5d01f52ba1eacc30c2e4fe423751eb957036fb3eefd3c75dba125cdae92bb736fbc6f3fd5ddf9891f39d6a7f67cbcad07275e764dc71d4ad6f07fea81afed31b9fe911cebdda93dd06f1eda8ed8ee93d7abe4f66177b8afdbe79aeea0074ef5fd637de87aff275ebd7e79bd9ac5ca3496f358e9aa1cc0d2d24dc81cc17ab482ae96d1e8a619b4b163afc6decfc90fddfb366ae574141cbf30feec901643cf6539252e4734db501720f57c48b335659907477e2d83577497951c89f51e72e575941c3116e4055d0ee4ce8db95c6493903b47dde2c9d774c33279eae8362b7a19a03b63aa2bb7a3e86015e8c881019d8139e8459587412f3215744757cbe8f303f9e9583f37edf944325143626714c78aaf5c8fe2a383053ec6fe885fd1e064fc5eb655ce1768f491cf48c597f12959ac714742ca942f8d7167bf46a715f87410297068fb009e22abfbc18e61af073b377af00d4bed9280f34356748440a2a74674e576143d107891f252312629cf8d1edd26f017a7fc344e369957ae47f103991762976d089a239f6794df3af2dce8f1911acb29ff61fccc187de57a143fd07a51b53034e3bb8ca6278dcf8d1e1f3df507f07323be723d8a1fe8bd103c86eef18b09be2b28de1e3f378dfb0f47dfaaf7caf5287ea0f7a2b8731b8266fca22439d7d1e7468f5f5111b41c7d940e56d50b27fac21878e5b5229feae89ce0a3a4637096500d8e36cf6d9be6f18c953b9ce8ac6a2f7d8e6207622ff23d2ddfe6b96222f6694539e0c1d72487cb01cf2e0838c6a19ce6ac235d791d258fe83c562f1cf16c43eb311df10cdde2c931112c93a71794f321b9759067d2eb287920f16282cf33e265f21c01d6e4dce8c9a178cbe450426bb2c391f7c45c791d250fd45dc81bf332b9abc8e5805c67fb6f9adc4245b2065eb91ec50fd45dcced6e3d8a9c43cdaaf1b9d107deb68cfb80c899c55d3aadc0c34c02a958c688b863aaeac51d9b179a3b4dd52ac636a9c3a035e1c3a16e5577e974943b507711f01492dd6b5c4503598367e80b1ff0b569f9b626e9b08287d3b9b58c555e47c90375171a274be1a9ba636c7b72ace297350e6962254708a4c659c995d751f240dd9163c3ca5556c193640f0b78d3bc7641ae87e0d6095d391d050fc45d2cd95d468ef6e2be9e243b37fa9017a690cfcf6a335b35a12259c55db91ec50fc45d54720ed08c5f64934a8e1b3d7e6e8afb87f1ed122f5c57f848733990028917d12767191e35b1d6396af1e4685e1eebf3e4efdc6c2fa35481800b19f3157e4e19abb9f0d6c483b9dfb3169f06c0b613231d8fb207122e842c05723f79e513094fb1aef4f4bfa9580be9ad3aae5c8fe2073a8ecb41c7334494f1f3e90e6486c12ef0a97f96b3fa92f549150c3cab9229afa3e481908baa456c64a0f6d359cf8d9e1cebb465729879efdc6d25575e47c9e7359c95bbd770ecad6b726ef4e4c695198984953c9cbdccfbed986f46af1539621c916f91eda37ca3e8d5d839ad443c35da97e3fdabf5bbd2fa1d6205fa2d5219ef7eb967d2d5644e4e532561a644c6cadd1a4e4c8ebaf38dd22d7c8e4633906e518b306dcf8d01aa039aa64abb4a9376cd4774a6149bc6c846af5c8fe207d28d1f1ca51bf315e3f3768dc6cf72ca049fd0b87539a1b1196b8d3bfc9271b7d6e099f43a4a0e54b1d016f58adca598247caedf91db4ab134253b5674a4a044b76ab7723b8a1e68b7284045fd9d53b474d083fabb30051dc744ace4a176bfa3f4ce2b451eaede83d25b049d249993bd9c445c176905758b21d5edd0619162dd59f10e4789e7655d8804765874ac53bc37f3031c95da32f525af497e81b4add751f27965cff09680a39da7931549ae77cd4bd35c8d67ac591e8e6f6b3daebc8e92cf8bba58a323583ae62e57314f6dbba7ab0b543d1ce05669536e47d1035517c5196f9673d0f94d5b808e9d749fee48fee574bfe485411874b3b4c1b1d1eb28f9bca81790f25edc5614534dce8d9e1c73f432b9a341614df770a09b0b72e9b5229f2ae6dc4c3ef61db9aba969fc0b660b32999a217edf6e8a2ec643a440b571399465a3ec23049a8994cc3361742fc7711e6aa6200dfdbc74b27271ec40b2913a0336703985d39fd4258a1c2fffff00b955b5a5e3d12c0e445b28171f516578de98d0510f5e8054d417cbf438e53693cd63493c7b72cf0aaebc8e92079a2dca513ea3cae4794575a426cf0b4a5f9ff1b6453566fef7929bd7206ffb86e475943cd06cb1e6e6779b4c5e4c179fdc28c84dc519bf22b4a287d39555b495db84fe85d3a83fbbdde0e43d1f3def8fb827d734526fdbc7a77d8d03eac3a17a7d341e07f01b9c5096f7d1420787be7b7be8b3197b7cfac7626f9d797b209fb1c770167ba9f00f9236638ff7c22cf65ceafd832eccd9c3769bc19e73cedbc3e09bb307a935d8cbb3dcdb434acfd82b517d58eca52b6f0f33ce8c3d1e19167b252d0adf4a04918cfca1c3bedde1f30dac53832f0f68117e183eb6e083c3e7aed937fff1d714f465c2df6b57666ba4f0be3dd564e2337f8ac059f909511a0c67343a2f345c5615bef7f8996188e36018f27799e1cd8afecd788c3ce80d3bbc65bfcc70b5a6fea3e0fecc630c80de708e171c97192edda6c03bfd9f19c6481d3cc621800b0d57e9aad21e538a04dfadf88f6bb6df1b7c05f3b66144134f431f0b75b70fe31741d5a67cfd1f47bf78a277340000');
INSERT INTO public.schedules VALUES ('b52be820357004ae27d2406c', 'best', '\x1f8b080056d82d6b04ffbd9be1729b3810c7df85cfb91b0302ec3cc2cdf4093a1d8f93d084d631191b2773d7c9bbdffe1788764511eba4edf44b8960bd3fedeaaf95103f92ae79acb7e743d325d7c9637338777572953cd6dd437b477fb9dffdb57fa23fb437dfeadbae79ae71d7ee7b7d7ada1de8cff47073b8a7bfd5bbe3fe5f79dff679b73fd3dde5aab84af6ed4b7ddcdeb4e703d92c3615d97ba24777fbe4faeb6e7faae907479bfd032f7573ffd0d577db6e77bc6b0ef5e9945cafc8ceaeabb7dfda9bfeeaeda6af647f0b8ee4dab972036bb70ff4d4f0b76c5da657c94ddb75fbfa50df7e27773fadc8d797ddf140de93b1cf5fe0517ddc754d7bc0f58f847e85eefb07f7bdb5d01f52ba1eacc30c2e4fe423751eb957036fb3eefd3c75dba125cdae92bb736fbc6f3fd5ddf9891f39d6a7f67cbcad07275e764dc71d4ad6f07fea81afed31b9fe911cebdda93dd06f1eda8ed8ee93d7abe4f66177b8afdbe79aeea0074ef5fd637de87aff275ebd7e79bd9ac5ca3496f358e9aa1cc0d2d24dc81cc17ab482ae96d1e8a619b4b163afc6decfc90fddfb366ae574141cbf30feec901643cf6539252e4734db501720f57c48b335659907477e2d83577497951c89f51e72e575941c3116e4055d0ee4ce8db95c6493903b47dde2c9d774c33279eae8362b7a19a03b63aa2bb7a3e86015e8c881019d8139e8459587412f3215744757cbe8f303f9e9583f37edf944325143626714c78aaf5c8fe2a383053ec6fe885fd1e064fc5eb655ce1768f491cf48c597f12959ac714742ca942f8d7167bf46a715f87410297068fb009e22abfbc18e61af073b377af00d4bed9280f34356748440a2a74674e576143d107891f252312629cf8d1edd26f017a7fc344e369957ae47f103991762976d089a239f6794df3af2dce8f1911acb29ff61fccc187de57a143fd07a51b53034e3bb8ca6278dcf8d1e1f3df507f07323be723d8a1fe8bd103c86eef18b09be2b28de1e3f378dfb0f47dfaaf7caf5287ea0f7a2b8731b8266fca22439d7d1e7468f5f5111b41c7d940e56d50b27fac21878e5b5229feae89ce0a3a4637096500d8e36cf6d9be6f18c953b9ce8ac6a2f7d8e6207622ff23d2ddfe6b96222f6694539e0c1d72487cb01cf2e0838c6a19ce6ac235d791d258fe83c562f1cf16c43eb311df10cdde2c931112c93a71794f321b9759067d2eb287920f16282cf33e265f21c01d6e4dce8c9a178cbe450426bb2c391f7c45c791d250fd45dc81bf332b9abc8e5805c67fb6f9adc4245b2065eb91ec50fd45dcced6e3d8a9c43cdaaf1b9d107deb68cfb80c899c55d3aadc0c34c02a958c688b863aaeac51d9b179a3b4dd52ac636a9c3a035e1c3a16e5577e974943b507711f01492dd6b5c4503598367e80b1ff0b569f9b626e9b08287d3b9b58c555e47c90375171a274be1a9ba636c7b72ace297350e6962254708a4c659c995d751f240dd9163c3ca5556c193640f0b78d3bc7641ae87e0d6095d391d050fc45d2cd95d468ef6e2be9e243b37fa9017a690cfcf6a335b35a12259c55db91ec50fc45d54720ed08c5f64934a8e1b3d7e6e8afb87f1ed122f5c57f848733990028917d12767191e35b1d6396af1e4685e1eebf3e4efdc6c2fa35481800b19f3157e4e19abb9f0d6c483b9dfb3169f06c0b613231d8fb207122e842c05723f79e513094fb1aef4f4bfa9580be9ad3aae5c8fe2073a8ecb41c7334494f1f3e90e6486c12ef0a97f96b3fa92f549150c3cab9229afa3e481908baa456c64a0f6d359cf8d9e1cebb465729879efdc6d25575e47c9e7359c95bbd770ecad6b726ef4e4c695198984953c9cbdccfbed986f46af1539621c916f91eda37ca3e8d5d839ad443c35da97e3fdabf5bbd2fa1d6205fa2d5219ef7eb967d2d5644e4e532561a644c6cadd1a4e4c8ebaf38dd22d7c8e4633906e518b306dcf8d01aa039aa64abb4a9376cd4774a6149bc6c846af5c8fe207d28d1f1ca51bf315e3f3768dc6cf72ca049fd0b87539a1b1196b8d3bfc9271b7d6e099f43a4a0e54b1d016f58adca598247caedf91db4ab134253b5674a4a044b76ab7723b8a1e68b7284045fd9d53b474d083fabb30051dc744ace4a176bfa3f4ce2b451eaede83d25b049d249993bd9c445c176905758b21d5edd0619162dd59f10e4789e7655d8804765874ac53bc37f3031c95da32f525af497e81b4add751f27965cff09680a39da7931549ae77cd4bd35c8d67ac591e8e6f6b3daebc8e92cf8bba58a323583ae62e57314f6dbba7ab0b543d1ce05669536e47d1035517c5196f9673d0f94d5b808e9d749fee48fee574bfe485411874b3b4c1b1d1eb28f9bca81790f25edc5614534dce8d9e1c73f432b9a341614df770a09b0b72e9b5229f2ae6dc4c3ef61db9aba969fc0b660b32999a217edf6e8a2ec643a440b571399465a3ec23049a8994cc3361742fc7711e6aa6200dfdbc74b27271ec40b2913a0336703985d39fd4258a1c2fffff00b955b5a5e3d12c0e445b28171f516578de98d0510f5e8054d417cbf438e53693cd63493c7b72cf0aaebc8e92079a2dca513ea3cae4794575a426cf0b4a5f9ff1b6453566fef7929bd7206ffb86e475943cd06cb1e6e6779b4c5e4c179fdc28c84dc519bf22b4a287d39555b495db84fe85d3a83fbbdde0e43d1f3def8fb827d734526fdbc7a77d8d03eac3a17a7d341e07f01b9c5096f7d1420787be7b7be8b3197b7cfac7626f9d797b209fb1c770167ba9f00f9236638ff7c22cf65ceafd832eccd9c3769bc19e73cedbc3e09bb307a935d8cbb3dcdb434acfd82b517d58eca52b6f0f33ce8c3d1e19167b252d0adf4a04918cfca1c3bedde1f30dac53832f0f68117e183eb6e083c3e7aed937fff1d714f465c2df6b57666ba4f0be3dd564e2337f8ac059f909511a0c67343a2f345c5615bef7f8996188e36018f27799e1cd8afecd788c3ce80d3bbc65bfcc70b5a6fea3e0fecc630c80de708e171c97192edda6c03bfd9f19c6481d3cc621800b0d57e9aad21e538a04dfadf88f6bb6df1b7c05f3b66144134f431f0b75b70fe31741d5a67cfd1f47bf78a277340000');
INSERT INTO public.schedules VALUES ('00f3bc4d67a11dc2b7dd190b', 'best', '\x1f8b080055d82d6b04ffb5594d6fa34810fd2f5c97ccd2cda7b98db423ed6a13ed612ccd218a2c627a122604bc186265a2fcf77dd56037dde62bb3c9253204baabebbdaa5755bc5875f628364d91d5566c3d6645530bcbb61e457d5fa67447e067b6c5adf2f687d8d6d993c0dd3aa9d2ac10fb3deee3fdacb8c34d9154f973ffc1cd53923778dcb1adbc3c886a735b360516c575b9c36b496ec575d5086c973c88fd2e29acd88b226e5b0791ddddd722dda88de42a492d363fcadbbd5ce3f4d077acbea1635831f356be4feb6def615f779333cfb3addbb2ae735188ed036cbdfcbcfef3cb0583b587a42a603f96bcbe21bb4495d45959d0f58b85bdf0f0b77fe493a7ffe11673f06ab70b2ebf7efe86eb3dac851779c86c4bd0415d0fbfe4dd4d42eee50e0f2e18bfe0feda89606bec38bf390c7ff1325e387f681573eda11c0ed8d79b6e23c6fc3080b7d2a6b5d98a43b8762fea66074fe06725f665536d4577b84392d5122a69215dc1c3dfcbca8a5ff068b22fe1ffd3a16c757817e619877fb5aded7d52dc89f249e07db9eddda328ead66f1fed895740d5f7c5c973e185e35e307fcddcd8f1fbee2d12a287f53539e030ff36495167f533e8e6bcda1330731de696355c412d0196507b7e108c626dc2788e75b476c2d85bf52dee9f0f70323f7235acdd0844efc0e6f8390636b019817a5789a7ac6cf6e093d8e150536c5f06b8f2471086ffc31d0090d053ee20943a52793ec3d2334e97feec2f301460674e9fa795174bc34e51dbd16add54c55b78e5eabcbafaebf25291ca0b7c50a93d60b81a61156c5fc54c23cc10ab188b5ded2193552123a05406619e4a217c2285acc669754c8b3d4251c8f43308e26a19a13ed0173360076bc6911e14056dab03fb6ff17c4848e846d388795c432d94f81c13f9eac8687f226c422d2286082df31ed76c36f1669eae186eb40c6f46268ee4916d5eee45ba1051b99024f73b9f75064f4e9ac08734e12c78035d144c340d51d08337e047f16fa92b113ec9d351fd49fa35611f8addb30037b1f403aa957ab1bb528ac0261481aaa111280762d754ffc5b1ab5c3121060b3cb1540c64da1cf2f75231d013ea0c9f60158bbd213efd516579aea5078350a6478df4a015932a5c64d136743c14934b52c359c569d289792cead329044d1614931f9019def9a83348223320d353196ecaba592d467a6230719c4c0caa2b90713102e492aee02c64ce815c6979c1f5558e7727347d5cd2472b45d305a0f23261ff3077cc83edc6fe50d85e99516ba0ed1935cc54d4aa3ad8e323051ca276be2d40927166da82907b5a01d7eb0aa65a4069e17211a04eb95fc02dc6f9c33c318333ca37e0ac9542232d20f3f5a8367136a2faac7893654c5badcbd9c5706453f1a15933a4f8675dab19d911d7231b3586cad1138acf7c5425cbd1362b9ec5682b5f4c49febc2b964afea8c3174abee1f0194e8524b4cbfa3f22156614edac0a83a48c6669dd1ca99d5ba1a5c70ca57cdce598afd1e4c593bd9e3ef0ea7718fda78d8232a25a44eff3521abc311646becc0ee2f4463b21c151888d7dcda3f15d46d325cda8c0e5d47b1fed27668cd92febaf31fb03888b5af8644d5b100f34b39dfd8147cd3e2e4e6fb4f6078bed679afda45723f64b591e339fbaa451f3c156b39e7f27f7c3a6bef729358d58dfce4dc7cc071d27ec077dcc715967ff8a53db77ee7e00b68c3e7e14521c746d453b1c945c6a8bdcbc4c10189caf609d3e4e84d814ddf836f290d99a3acbb39f72348b71e327940f8e0365ed5acff8fadab15188ded8d794786844747373f29c4ad9ed7e72c1b7ec4791daf6b8831bd9d65d55d2ccb51d2ba302ea0246cd0bdb8de5c8ee2d1b3b9f3cdf97c4fca5fdbbd6b4dd3ca0cae06d9b47cc094839a63627788dd1a39ab46f1e329a831ff1077d87d5d171630f145405f82275a491ffcfb2a0b9ee97a602637ebf4ad20af40265337c4ea8b7f7bd4f10edd141c11744722327d52f27c3e437892aed66d929c63b74a7fda680f2e098c889ca9878e348f4b12049d3e3cf4af4eea7d2a6eb9bd7d7ff003a4f1c385e190000');
INSERT INTO public.shops VALUES (1, 'f9bf5e0503fedbd7bcd41645', 1798166613.13034, 'North', 1, '\x1f8b080055d82d6b04ff2dccb10a83301485e177397326c1259ba34b113a742841345eda5bc88de8cd2479f72698f93bffb9a01c684ec20a8bc09294601016ff65a113f67d81b742cfe185ec0c8e9894e5d34429149bc64769e24ec7a21ce5b676d152832ddd0adb1b94e9bc337982edb2abbfbfb8d6cee53ff5deb07592000000');
SELECT pg_catalog.setval('public.instances_number_seq', 8, true);
SELECT pg_catalog.setval('public.runs_number_seq', 10, true);
SELECT pg_catalog.setval('public.shops_number_seq', 1, true);
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.current_plan
    ADD CONSTRAINT pk_current_plan PRIMARY KEY (run_id);
ALTER TABLE ONLY public.generations
    ADD CONSTRAINT pk_generations PRIMARY KEY (run_id, generation);
ALTER TABLE ONLY public.instances
    ADD CONSTRAINT pk_instances PRIMARY KEY (number);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT pk_runs PRIMARY KEY (number);
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT pk_schedules PRIMARY KEY (run_id, role);
ALTER TABLE ONLY public.shops
    ADD CONSTRAINT pk_shops PRIMARY KEY (number);
ALTER TABLE ONLY public.instances
    ADD CONSTRAINT uq_instances_id UNIQUE (id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT uq_runs_id UNIQUE (id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT uq_runs_idempotency_key UNIQUE (idempotency_key);
ALTER TABLE ONLY public.shops
    ADD CONSTRAINT uq_shops_id UNIQUE (id);
CREATE INDEX ix_runs_finished_at ON public.runs USING btree (finished_at);
CREATE INDEX ix_runs_instance_id ON public.runs USING btree (instance_id);
CREATE INDEX ix_runs_status ON public.runs USING btree (status, number);
ALTER TABLE ONLY public.current_plan
    ADD CONSTRAINT fk_current_plan_run_id FOREIGN KEY (run_id) REFERENCES public.runs(id);
ALTER TABLE ONLY public.generations
    ADD CONSTRAINT fk_generations_run_id FOREIGN KEY (run_id) REFERENCES public.runs(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT fk_runs_instance_id FOREIGN KEY (instance_id) REFERENCES public.instances(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.schedules
    ADD CONSTRAINT fk_schedules_run_id FOREIGN KEY (run_id) REFERENCES public.runs(id) ON DELETE CASCADE;
