namespace ElabSharp;

/// <summary>The time and memory that one call may take, and the means to watch and stop it.</summary>
/// <example><code>using (Limits.Use(time: TimeSpan.FromMinutes(10))) { h = circuit.Symbolic().Transfer("in", "out"); }</code></example>
public static class Limits
{
    private static readonly AsyncLocal<Settings?> Scoped = new();
    private static readonly Settings Defaults = new(TimeSpan.FromSeconds(60), 4L << 30, [], null);

    internal static Settings Current => Scoped.Value ?? Defaults;

    /// <summary>
    /// Sets the budget of each call made until the result is disposed. What is left out stays as the enclosing scope has it.
    /// </summary>
    /// <param name="time">How long one call may run: 60 seconds by default. <see cref="Timeout.InfiniteTimeSpan"/> lifts the limit.</param>
    /// <param name="memoryBytes">How far one call may grow the heap: 4 GB by default.</param>
    /// <param name="progress">
    /// Gets a line of text now and then from a call that has run for over a second, and an empty one when it ends.
    /// </param>
    /// <param name="cancellation">
    /// Stops the running call with an <see cref="OperationCanceledException"/>. Enclosing tokens still count.
    /// </param>
    public static IDisposable Use(
        TimeSpan? time = null, long? memoryBytes = null, IProgress<string>? progress = null, CancellationToken cancellation = default)
    {
        if (time == Timeout.InfiniteTimeSpan)
            time = TimeSpan.MaxValue;
        if (time <= TimeSpan.Zero || memoryBytes <= 0)
            throw new ElabException("A limit on time or memory must be more than zero.");

        var outer = Current;
        var scope = new Scope(Scoped.Value);
        Scoped.Value = new Settings(
            time ?? outer.Time, memoryBytes ?? outer.MemoryBytes, [.. outer.Tokens, cancellation], progress ?? outer.Progress);
        return scope;
    }

    internal sealed record Settings(TimeSpan Time, long MemoryBytes, CancellationToken[] Tokens, IProgress<string>? Progress);

    private sealed class Scope(Settings? outer) : IDisposable
    {
        public void Dispose() => Scoped.Value = outer;
    }
}
