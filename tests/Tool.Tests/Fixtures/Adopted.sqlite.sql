create table owners (
    id integer primary key autoincrement, -- a comment; with a semicolon
    [name] varchar(40) not null constraint named check (name in ('ann', 'bob', 'c\d')),
    age int check (age between 0 and 150 and age <> 13),
    email text collate nocase,
    shout text as (upper(name)) stored,
    unique (email) on conflict ignore
);
create index by_age on owners (age);
create unique index by_lower on owners (lower(name) desc) where age > 1;
create table "Book ""ings""" (room integer, day text, anything any, primary key (room, day)) strict, without rowid;
create table pets (id integer primary key, owner_id references owners on delete cascade, kind);
alter table pets add column born default 'never';
create virtual table notes using fts5(body, tokenize = 'porter');
create virtual table boxes using rtree(id, low, high);
create view first_view as select * from grouped;
create view grouped as select owner_id, count(*) as pets from pets group by 1;
create trigger noted after insert on pets begin
    insert into notes values (case when new.kind is null then '@none' else new.kind end);
end;
create trigger through instead of insert on grouped begin select 1; end;
pragma user_version = 7;
