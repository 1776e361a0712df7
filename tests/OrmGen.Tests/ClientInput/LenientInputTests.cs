namespace OrmGen.Tests.ClientInput;

public sealed class LenientInputTests : StoryTest
{
    [EngineTheory]
    public async Task What_browsers_and_Sequelize_send_means_what_its_typed_twin_does(Engine engine)
    {
        var db = await SeedAsync(engine);
        var second = new DateTime(2024, 1, 2, 0, 0, 0, DateTimeKind.Utc);
        (string Json, Func<StoryColumns, Expr<bool>> Typed)[] twins =
        [
            ("""{"rank":{"$between":["1"," 2"]},"pages":["1",2]}""", s => s.Rank.Between(1, 2) && s.Pages.In([1, 2])),
            ("""{"weight":"0.1","score":{"$lt":"1e0"},"mood":"1"}""", s => s.Weight == 0.1f && s.Score < 1 && s.Mood == Mood.Wild),
            ("""{"published":"True"}""", s => s.Published == true),
            ("""{"published":"0"}""", s => s.Published == false),
            ("""{"published":{"$not":"true"}}""", s => s.Published.IsNotTrue()),
            ("""{"rank":[1,null]}""", s => s.Rank.In([1, null])),
            ("""{"rank":{"$notIn":[null,1]}}""", s => s.Rank.NotIn([1, null])),
            ("""{"tone":{"$not":[null]}}""", s => s.Tone != null),
            ("""{"meta.audio.length":[null,10]}""", s => s.Meta["audio"]["length"].AsNumber().In([10, null])),
            ("""{"$and":[{},{"id":1}],"rank":{}}""", s => s.Id == 1),
            ("""{"rank":{"$in":"1"}}""", s => s.Rank == 1),
            ("""{"rank":{"$is":null}}""", s => s.Rank == null),
            ("""{"$not":{"published":{"$is":true}}}""", s => s.Published.IsNotTrue()),
            ("""{"writer.name":{"$startsWith":"A","$endsWith":"n","$substring":"nn","$not":{"$substring":"%"}}}""", s => s.Writer.Name == "Ann"),
            ("""{"id":1,"seats":{"$not":{"$overlap":[]}}}""", s => s.Id == 1 && !s.Seats.Overlaps(Range<int>.Empty)),
            ("""{"seats":[1,3]}""", s => s.Seats == new Range<int>(1, 3)),
            ("""{"seats":{"$contains":["1","3"]}}""", s => s.Seats.Contains(new Range<int>(1, 3))),
            ("""{"seats":{"$overlap":[null,{"value":0,"inclusive":true}]}}""", s => s.Seats.Contains(0)),
            ("""{"during":{"$contained":["2024-01-02T00:00:00Z",null]}}""", s => s.During.ContainedBy(new Range<DateTime>(second, null))),
            ("""{"created_at":{"$gt":"2024-01-01T02:00:00Z"},"$writer.name$":"Ann"}""", s => s.CreatedAt > second.AddHours(-22) && s.Writer.Name == "Ann"),
            ("""{"rank":{"$col":"story.pages"},"$and":[],"$or":[{"$or":[]},{"id":{"$gt":0}}]}""", s => s.Rank == s.Pages),
        ];

        foreach (var (json, typed) in twins)
        {
            var expected = await IdsAsync(db.Stories.Where(typed));
            Assert.True(expected.Count is > 0 and < 12, $"{json} tells no rows apart.");
            Assert.Equal(expected, await IdsAsync(db.Stories.WhereJson(json, Allowed)));
        }

        Assert.Contains("Calm, Wild", Assert.Throws<FilterException>(() => db.Stories.WhereJson("""{"mood":"cam"}""", Allowed)).Message);
        Assert.All(
            ["""{"score":"1,5"}""", """{"score":"NaN"}""", """{"rank":""}""", """{"published":"2"}""", """{"seats":[3,1]}""", """{"rank":{"$is":1}}"""],
            json => Assert.Throws<FilterException>(() => db.Stories.WhereJson(json, Allowed)));
    }

    [EngineTheory]
    public async Task A_condition_that_got_lost_is_refused_where_it_stands(Engine engine)
    {
        var db = await SeedAsync(engine);
        (string Json, string Path)[] refusals =
        [
            ("""{"rank":{}}""", "$.rank"),
            ("""{"$or":[{"id":1},{"meta":{"$contains":{}}}]}""", "$.$or[1].meta.$contains"),
            ("""{"$or":[{"id":1},{}]}""", "$.$or[1]"),
            ("""{"$and":[{},{}]}""", "$.$and[0]"),
            ("""{"$not":{"$or":{}}}""", "$.$not.$or"),
            ("""{"$not":{"$or":[]}}""", "$.$not.$or"),
            ("""{"$not":{"$not":[]}}""", "$.$not.$not"),
            ("""{"$or":[{"id":1},{"$and":[]}]}""", "$.$or[1].$and"),
            ("""{"rank":{"$or":[1,{"$and":[]}]}}""", "$.rank.$or[1].$and"),
            ("""{"rank":{"$not":{"$not":{}}}}""", "$.rank.$not.$not"),
            ("""{"meta":{"audio":{}}}""", "$.meta.audio"),
            ("""{"writer.name":{"$and":{}}}""", "$.writer.name.$and"),
        ];

        Assert.All(refusals, refusal => Assert.Equal(refusal.Path, Assert.Throws<FilterException>(() => db.Stories.WhereJson(refusal.Json, Allowed)).Path));
    }

    [EngineTheory]
    public async Task An_order_can_name_its_directions(Engine engine)
    {
        var db = await SeedAsync(engine);
        var ids = db.Stories.Select(s => s.Id);
        var expected = await ids.OrderByDescending(s => s.Writer.Name).ThenBy(s => s.CreatedAt).FindAllAsync();

        foreach (var text in (string[])
        [
            "writer.name desc, created_at ASC", "writer.name:DESC,createdAt", "writer.name.desc,createdAt.asc", "writer.name+desc,+createdAt",
            "writer.name,DESC,createdAt", """[["writer","name","DESC"],"createdAt"]""",
        ])
        {
            Assert.Equal(expected, await ids.OrderByText(text, Allowed).FindAllAsync());
        }

        Assert.Equal(await ids.OrderByDescending(s => s.Rank, Nulls.Last).FindAllAsync(), await ids.OrderByText("rank desc nulls last", Allowed).FindAllAsync());
        Assert.All(["-rank desc", "rank down", "desc", "rank desc,asc", "[[]]", "[1]", "["], text => Assert.Throws<FilterException>(() => ids.OrderByText(text, Allowed)));
    }

    [EngineTheory]
    public async Task Distinct_groups_are_ordered_by_an_enum_that_is_stored_by_name(Engine engine)
    {
        var db = await SeedAsync(engine);
        var tones = db.Stories.GroupBy(s => [s.Tone, s.Pages]).Select(s => (s.Tone, Sql.Count() > 0)).Distinct().OrderByDescending(s => s.Tone);

        Assert.Equal([(null, true), (Mood.Wild, true), (Mood.Calm, true)], await tones.FindAllAsync());
        Assert.Equal([(Mood.Wild, true)], await tones.Offset(1).Limit(1).FindAllAsync());
        Assert.Equal([(Mood.Calm, true)], (await tones.PageAsync(2, (await tones.PageAsync(2)).Next)).Items);
    }
}
