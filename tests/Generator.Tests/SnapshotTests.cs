namespace OrmGen.Generator.Tests;

public class SnapshotTests
{
    [Theory]
    [MemberData(nameof(Samples.Names), MemberType = typeof(Samples))]
    public Task Generated_code_compiles_without_warnings_and_matches_its_snapshot(string sample) =>
        Verify(TestProject.Build(Samples.Named(sample)).AssertClean().Generated, "cs").UseDirectory("Snapshots").UseFileName(sample).DisableDiff();
}
