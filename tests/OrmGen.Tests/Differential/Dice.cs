using CsCheck;

namespace OrmGen.Tests.Differential;

/// <summary>Seeded draws from CsCheck's generators. One seed builds the same data or query for each engine.</summary>
/// <param name="seed">Decides every draw.</param>
/// <param name="isWild">Whether extremes are drawn. Without them values collide more, and arithmetic seldom overflows.</param>
internal sealed class Dice(ulong seed, bool isWild)
{
    private readonly PCG _pcg = new(1, Scramble(seed));

    public bool IsWild => isWild;

    public T Draw<T>(Gen<T> gen) => gen.Generate(_pcg, null, out _);

    public int Below(int limit) => (int)_pcg.Next((uint)limit);

    public bool OneIn(int chances) => Below(chances) == 0;

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[Below(choices.Count)];

    public T[] Some<T>(int most, Func<T> item) => [.. Enumerable.Range(0, Below(most + 1)).Select(_ => item())];

    /// <summary>Gives dice that all roll alike, to write one expression in two clauses.</summary>
    public Func<Dice> Fork()
    {
        var forked = _pcg.Next64();
        return () => new(forked, isWild);
    }

    // Neighbouring seeds would otherwise start with the same draws.
    private static ulong Scramble(ulong seed) => (seed + 1) * 0x9E3779B97F4A7C15;
}
