create table ports (
    id integer primary key autoincrement,
    name varchar(5) not null collate nocase unique,
    fee decimal(10,2) default 0,
    open boolean not null default 't',
    opens_at time,
    opened date not null default current_date,
    anything
);

create table ships (
    id char(32) not null primary key,
    sign uuid,
    owner_email text not null,
    home_port_id integer references ports on delete set null deferrable initially deferred,
    load integer not null default 0 check (load >= 0), -- in tonnes
    capacity real,
    spare real generated always as (capacity - load) virtual,
    built datetime,
    seen datetime,
    sold datetime,
    papers json,
    constraint ships_not_overloaded check (load <= capacity),
    unique (owner_email collate nocase)
);
create index ships_email on ships (lower(owner_email)) where sold is null;
create unique index ships_newest on ships (home_port_id, built desc);

create table berths (port_id integer not null references ports, number integer not null, note text, primary key (port_id, number)) without rowid;
create table tallies (id integer primary key, total integer not null on conflict ignore, extra any) strict;
create table log (at integer, line text);
create table con (id int primary key, "aux ""name""" text, age integer);
create virtual table notes using fts5 (body);

create trigger ships_moved after update on ships when old.home_port_id is not new.home_port_id
begin
    insert into log (line) values ('moved ' || new.id);
end;

create view busy_ports as select p.id, p.name, count(*) as ships from ports p join ships s on s.home_port_id = p.id group by p.id;

insert into ports (id, name, fee, open, opens_at, anything) values
    (0, 'Nowhere', 0.125, 'f', '09:30', 5), (1, 'Oslo', 0.1 + 0.2, 't', '09:30:00.000000', x'00ff'), (2, 'Bodø', 3, 't', null, 'text');
insert into ships (id, sign, owner_email, home_port_id, load, capacity, built, seen, papers) values
    ('0a1b2c3d00004000800000000000000f', x'0a1b2c3d00004000800000000000000f', 'Ann@example.com', 0, 1, 10,
        '2024-01-02 03:04:05.120000', '2024-01-02T03:04:05Z', '{"z": 1,  "a": 2}'),
    ('1a1b2c3d00004000900000000000000f', null, 'bo@example.com', 1, 0, 5.5, '2024-01-02 03:04:05', '2024-01-03T00:00:00Z', 'null');
insert into berths values (1, 0, 'short'), (1, 1, null);
insert into tallies values (0, 1, 1), (1, 2, 1.5);
insert into log values (1, 'first'), (1, 'first');
insert into con values (0, 'zero', ''), (1, null, 40);
insert into notes values ('fog at noon');
