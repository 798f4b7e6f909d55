namespace ElabSharp;

/// <summary>
/// A linear system in any of its forms. The conversions of <see cref="Transmuter"/> and the plots of <see cref="Visualizer"/> take any.
/// </summary>
public interface ILinearSystem
{
    /// <summary>The ratio of its output to its input, in lowest terms.</summary>
    TransferFunction ToTransferFunction();
}

public sealed partial class Expr : ILinearSystem
{
    /// <summary>This expression in s or z as a transfer function.</summary>
    /// <exception cref="ElabException">It depends on t: take the Laplace transform of an impulse response first.</exception>
    public TransferFunction ToTransferFunction() => new(this);
}
