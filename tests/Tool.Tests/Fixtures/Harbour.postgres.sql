create extension citext;
create extension hstore;
create extension ltree;
create extension btree_gist;
create schema customs;

create type cargo_state as enum ('booked', 'on hold', 'in-transit', 'class');
create type customs.place as (town text, zone integer);
create domain call_sign as varchar(7) not null check (value ~ '^[A-Z0-9]+$');
create domain tonnes as numeric(9,3) check (value >= 0);
create sequence ticket_numbers start 500 increment 5;

create table ports (
    id serial primary key,
    name citext not null unique,
    region ltree,
    position point,
    gateway inet,
    office inet,
    network cidr,
    labels hstore,
    seat customs.place,
    opened date not null default current_date,
    fee money
);
create index ports_region on ports using gist (region);

create table ships (
    id bigint generated always as identity (start with 100) primary key,
    sign call_sign,
    owner_email text not null,
    home_port_id integer references ports on delete set null deferrable initially deferred,
    load tonnes default 0,
    capacity tonnes,
    spare numeric generated always as (capacity - load) stored,
    value numeric,
    survey interval default '1 year',
    retired timestamptz,
    papers json,
    extras jsonb not null default '{}',
    decks integer[][],
    flags text[] not null default '{red}',
    notes tsvector,
    constraint ships_not_overloaded check (load <= capacity),
    constraint ships_sign_once unique nulls not distinct (sign, home_port_id) deferrable
);
create unique index ships_email on ships (lower(owner_email));
create index ships_email_prefix on ships (owner_email text_pattern_ops);
create index ships_by_email on ships (owner_email collate "C" desc nulls last) include (load) where retired is null;
comment on column ships.owner_email is 'Who gets the bill';

create table berths (
    port_id integer not null references ports,
    number smallint not null,
    taken tsrange,
    primary key (port_id, number),
    exclude using gist (port_id with =, taken with &&)
);

create table customs.cargo (
    id uuid primary key default gen_random_uuid(),
    ship_id bigint not null references ships on delete cascade,
    state cargo_state not null default 'on hold',
    ticket integer not null default nextval('ticket_numbers'),
    "Odd ""name""" char(4),
    weights numeric[],
    declared timestamp(3) default now()
);

create table sightings (
    ship_id bigint not null references ships,
    day date not null,
    remark varchar(40),
    primary key (ship_id, day)
) partition by range (day);
create table sightings_2024 partition of sightings for values from ('2024-01-01') to ('2025-01-01');
create table sightings_rest partition of sightings default;

create table log (at timestamptz not null default now(), line text);
create table con (id integer primary key, aux text);

create function note_move() returns trigger language plpgsql as $$
begin
    insert into log (line) values ('moved ' || new.id);
    return new;
end $$;
create trigger ships_moved after update on ships for each row when (old.home_port_id is distinct from new.home_port_id) execute function note_move();

create view busy_ports as select p.id, p.name, count(*) as ships from ports p join ships s on s.home_port_id = p.id group by p.id;
create materialized view states as select state, count(*) as n from customs.cargo group by state;

insert into ports (id, name, region, position, gateway, office, network, labels, seat, fee) values
    (0, 'Nowhere', null, null, null, null, null, null, null, null),
    (1, 'Bergen', 'europe.norway', '(60.39,5.32)', '192.0.2.1', '192.0.2.7/24', '192.0.2.0/24', 'tide=>high, ice=>NULL', '(Bergen,2)', 12.5);
insert into ships (sign, owner_email, home_port_id, load, capacity, value, survey, retired, papers, extras, decks, flags, notes) values
    ('LA1', 'Ann@example.com', 0, 1.5, 10, 123456789012345.123456789012345678, '1 month', 'infinity', '{"z":1,  "a":2}', '{"a":[1.50]}', '{{1,2},{3,4}}', '{a,NULL}', 'sail:1'),
    ('LB2', 'bo@example.com', 1, 0, 5, 1.500, '36 hours', null, 'null', '{}', null, '{}', null);
insert into berths values (1, 0, '[2024-01-01,2024-01-02)'), (1, 1, null);
insert into customs.cargo (ship_id, state, "Odd ""name""", weights) values (100, 'in-transit', 'a', '{1.50,2}'), (101, 'class', null, null);
insert into sightings values (100, '2024-05-05', 'fog'), (100, '1999-01-01', null);
insert into log (line) values ('first'), ('first');
insert into con values (0, 'zero');
refresh materialized view states;
