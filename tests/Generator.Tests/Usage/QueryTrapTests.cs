namespace OrmGen.Generator.Tests;

/// <summary>Queries whose documented result is not what their C# suggests.</summary>
public class QueryTrapTests
{
    [Fact]
    public void A_step_that_applies_before_an_earlier_one_is_a_warning() => Shop.AssertReports("OG0118", """
        _ = db.Bills.Limit(2).[|Select|](x => Sql.Sum(x.Total));
        _ = db.Bills.Offset(2).Where(x => x.Paid).[|Select|](x => (Sql.Count(), Sql.Max(x.Id) + 1), (count, next) => count);
        _ = db.Bills.Select(x => x.Code).Distinct().[|Select|](x => Sql.Count());
        _ = db.Bills.Limit(2).[|GroupBy|](x => x.Code).Select(x => Sql.Count());
        _ = db.Bills.Newest().[|GroupBy|](x => x.Code);
        _ = given.Limit(2).[|Select|](x => Sql.Count());
        var page = db.Bills.OrderBy(x => x.Id).Limit(1);
        _ = page.[|Join|](db.Items, (x, y) => y.BillId == x.Id);
        _ = page.[|LeftJoin|](db.Items, (x, y) => y.BillId == x.Id);
        if (n > 0) { given = given.Limit(n); }
        _ = given.[|GroupBy|](x => x.Code);
        """, "SumAsync", "Sql.CountDistinct", "move Limit after it");

    [Fact]
    public void Steps_in_the_order_that_they_apply_are_fine() => Shop.AssertQuiet("""
        _ = db.Bills.GroupBy(x => x.Code).Limit(2).Select(x => (x.Code, Sql.Count()));
        _ = db.Bills.Join(db.Items.Limit(1), (x, y) => y.BillId == x.Id).Limit(2);
        _ = db.Bills.Limit(2).Select(x => (x.Items.Count(), Sql.Scalar(db.Items.Select(y => Sql.Max(y.Id)))));
        _ = given.Limit(2).Select(x => (x.Code, Sql.Count()));
        _ = await db.Bills.Limit(2).SumAsync(x => x.Total);
        Query<Bill, BillColumns> query = db.Bills, other = db.Bills.Limit(1), third = db.Bills;
        query = query.GroupBy(x => x.Code);
        query = query.Limit(2);
        other = db.Bills;
        _ = other.GroupBy(x => x.Code);
        if (n > 0) { third = third.Limit(n); } else { third = third.GroupBy(x => x.Code); }
        """);

    [Fact]
    public Task Paging_moves_to_where_it_applies() => Shop.AssertFixesAsync(
        "OG0118",
        "_ = db.Bills.Offset(1).Limit(n).Where(x => x.Paid).GroupBy(x => x.Code).Select(x => x.Code);",
        "_ = db.Bills.Where(x => x.Paid).GroupBy(x => x.Code).Offset(1).Limit(n).Select(x => x.Code);");

    [Fact]
    public void A_decimal_beside_a_floating_point_number_is_a_warning() => Shop.AssertReports("OG0119", """
        _ = b.Total * [|1.1|] <= 27.5m;
        _ = [|rate|] * b.Due;
        _ = b.Total + [|b.Rate|];
        _ = b.Total == [|0.1f|];
        _ = [|b.Id * 1.1|] <= b.Total;
        _ = (b.Total * 1.1m, b.Total * 2, b.Total * (decimal)rate, b.Total.Cast<double>() * rate, b.Rate * 1.1, b.Id * 1.1, b.Total > 0.0);
        """, "'1.1' is a double", "is a float");

    [Fact]
    public Task A_literal_becomes_a_decimal() => Shop.AssertFixesAsync("OG0119", "_ = b.Total * 1.1 + b.Id; _ = b.Due > -0.5d;", "_ = b.Total * 1.1m + b.Id; _ = b.Due > -0.5m;");

    [Fact]
    public void Counting_a_comparison_is_a_warning() => Shop.AssertReports("OG0130", """
        var large = b.Total > 5;
        _ = ([|Sql.Count(b.Id > 5)|], [|Sql.Count(!b.Paid)|], [|Sql.Count(b.Code.Like("a%") && b.Paid)|], [|Sql.Count(b.Items.Any())|], [|Sql.Count(large)|]);
        _ = (Sql.Count(b.Paid), Sql.Count(b.Id + 1), Sql.CountDistinct(b.Id > 5), b.Items.Count(y => y.Id > 5));
        """, "'b.Id > 5' is not NULL");

    [Fact]
    public Task The_matches_are_counted_instead() => Shop.AssertFixesAsync(
        "OG0130", "Expr<long> count = Sql.Count(b.Id > 5);", "Expr<long> count = Sql.Coalesce(Sql.Sum(Sql.Case(b.Id > 5, 1, 0)), 0);");

    [Fact]
    public void A_sum_whose_NULL_matters_is_a_warning() => Shop.AssertReports("OG0131", """
        _ = db.Bills.Where(x => x.Total - [|x.Items.Sum(y => y.Price)|] > 0);
        _ = db.Bills.Where(x => [|x.Items.Where(y => y.Id > 1).Sum(y => y.Price)|] < x.Total);
        _ = db.Bills.Where(x => x.Total > [|x.Items.Sum(y => y.Price)|] * 2);
        _ = db.Bills.Where(x => [|x.Items.Sum(y => y.Units)|] == 0 || !([|x.Items.Sum(y => y.Price)|] > 5));
        _ = db.Bills.Where(x => x.Total != [|Sql.Scalar(db.Items.Where(y => y.BillId == x.Id).Select(y => Sql.Sum(y.Price)))|]);
        _ = db.Bills.Where(x => { var sum = [|x.Items.Sum(y => y.Price)|]; return x.Total - sum > 0; });
        _ = db.Bills.LeftJoin(db.Items, (x, y) => y.BillId == x.Id).GroupBy((x, y) => x.Id).Having((x, y) => x.Total - [|Sql.Sum(y.Price)|] > 0);
        _ = given.Set(x => x.Due, x => x.Total - [|x.Items.Sum(y => y.Price)|]);
        """, "the condition fails", "set to NULL");

    [Fact]
    public void A_sum_is_fine_where_NULL_acts_as_zero_or_is_seen_to() => Shop.AssertQuiet("""
        _ = db.Bills.Where(x => x.Items.Sum(y => y.Price) > 100 || x.Items.Sum(y => y.Price) >= x.Total || x.Items.Sum(y => y.Price) != 0);
        _ = db.Bills.Where(x => x.Total - Sql.Coalesce(x.Items.Sum(y => y.Price), 0) > 0);
        _ = db.Bills.Where(x => !x.Items.Any() || x.Items.Sum(y => y.Price) < x.Total);
        _ = db.Bills.Where(x => x.Items.Sum(y => y.Price) == null || x.Items.Sum(y => y.Price) < x.Total);
        _ = db.Bills.Select(x => x.Total - x.Items.Sum(y => y.Price)).OrderBy(x => x.Items.Sum(y => y.Price));
        _ = db.Items.GroupBy(y => y.BillId).Having(y => Sql.Sum(y.Price) - 1 < 5);
        """);

    [Fact]
    public Task The_sum_falls_back_on_zero() => Shop.AssertFixesAsync(
        "OG0131", "_ = b.Total - b.Items.Sum(y => y.Price) > 0;", "_ = b.Total - Sql.Coalesce(b.Items.Sum(y => y.Price), 0) > 0;");

    [Fact]
    public void Writing_to_what_is_not_a_column_is_flagged() => Shop.AssertReports("OG0109", """
        _ = given.Set(x => [|x.Code.ToLower()|], "a").Set(x => [|x.Id + 1|], 1).Set(x => [|x.Code.Length|], 1);
        _ = given.Set(x => [|x.Client.Name|], "a").Set(x => [|x.Terms.Days|], 1);
        _ = given.Join(db.Items, (x, y) => y.BillId == x.Id).Set(row => [|row.Item2.Price|], 1m).Set(row => row.Item1.Total, row => row.Item2.Price + 1);
        await db.Bills.IncrementAsync(bill, x => [|x.Total * 2|]);
        await db.Bills.UpdateAsync(bill, x => [x.Code, [|!x.Paid|]]);
        await db.Bills.UpsertAsync(bill, on: x => [[|x.Code.ToLower()|]], update: x => [x.Total, [|Sql.Abs(x.Id)|]]);
        static Expr<string> Pick(BillColumns x) => x.Code;
        _ = given.Set(x => x.Terms, new Terms(1)).Set(x => x.Paid, x => !x.Paid).Set(x => Pick(x), "a").Set(x => n > 0 ? x.Id : x.ClientId, 1);
        """, "Set takes a column", "UpsertAsync");
}
