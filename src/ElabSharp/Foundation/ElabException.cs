namespace ElabSharp;

/// <summary>A refusal. Its message gives the cause in the terms of the circuit or formula, and says what to do.</summary>
public class ElabException : Exception
{
    /// <summary>Makes a refusal with this message.</summary>
    public ElabException(string message) : base(message) { }

    /// <summary>Makes a refusal with this message, caused by another exception.</summary>
    public ElabException(string message, Exception innerException) : base(message, innerException) { }
}

/// <summary>
/// Work that was stopped or never begun because it is past a limit. Code that tries another way on a refusal lets this one through.
/// </summary>
internal sealed class LimitException(string message) : ElabException(message)
{
    /// <summary>Whether the limit is on the whole call, so that there is no point in going on to look for other mistakes.</summary>
    public bool EndsTheCall { get; init; }
}
