namespace OrmGen.Tests.Support;

public enum Engine
{
    Sqlite,
    Postgres,
}
