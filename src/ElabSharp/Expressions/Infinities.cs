namespace ElabSharp;

/// <summary>Limits, and the infinity that they may give. An infinite value is a finite one times the variable inf.</summary>
internal static class Infinities
{
    public static Variable Variable { get; } = Variable.Named("inf");

    /// <summary>The limit as the symbol comes to the target; to a finite one, from above.</summary>
    public static Fraction Limit(Fraction value, Variable symbol, Fraction target)
    {
        if (!value.DependsOn(symbol))
            return value;
        if (!target.Has(Variable))
            return FromAbove(value, symbol, target);
        var direction = Signs.Of(target) ?? throw new ElabException(
            "A limit can go to inf or -inf, but the sign of this one is not known.");
        return AtInfinity(Calculus.Substitute(value, new Dictionary<Variable, Fraction> { [symbol] = Fraction.Of(symbol) * direction }),
            symbol);
    }

    /// <summary>The limit of a rational function of the variable as that grows.</summary>
    public static Fraction OfRational(Fraction value, Variable variable)
    {
        var (top, bottom) = (value.Top.CoefficientsOf(variable), value.Bottom.CoefficientsOf(variable));
        var lead = NormalForm.Of(Fraction.Of(top[^1], bottom[^1]));
        return top.Length < bottom.Length ? 0 : top.Length == bottom.Length ? lead : Times(lead);
    }

    private static Fraction Times(Fraction direction) => (Signs.Of(direction) is { } sign ? sign : direction) * Fraction.Of(Variable);

    // L'Hôpital's rule: the first derivatives that do not vanish decide.
    private static Fraction FromAbove(Fraction value, Variable symbol, Fraction target)
    {
        var at = new Dictionary<Variable, Fraction> { [symbol] = target };
        var jumps = value.Variables.OfType<Application>()
            .Where(a => a.Function is Function.U or Function.Delta or Function.Abs && a.DependsOn(symbol) &&
                Calculus.Substitute(a.Argument, at).IsZero)
            .ToDictionary(a => (Variable)a, a => a.Function == Function.Delta ? 0 : Beyond(a));
        value = NormalForm.Of(value.Substitute(jumps));
        Fraction top = value.Top, bottom = value.Bottom;
        try
        {
            for (var order = 0; order <= value.Bottom.Degree(symbol) + 20; order++)
            {
                var (above, below) = (Calculus.Substitute(top, at), Calculus.Substitute(bottom, at));
                if (!ZeroTest.IsZero(below))
                    return NormalForm.Of(above / below);
                bottom = Calculus.Derivative(bottom, symbol);
                if (!ZeroTest.IsZero(above))
                    return Times(NormalForm.Of(above / FirstNonZero(bottom)));
                top = Calculus.Derivative(top, symbol);
            }
        }
        catch (ElabException error) when (error is not LimitException)
        {
            // A function in it is itself singular there.
        }
        throw Unknown(symbol);

        Fraction FirstNonZero(Fraction function)
        {
            for (var order = 0; order < 1000 && !function.IsZero; order++, function = Calculus.Derivative(function, symbol))
            {
                if (Calculus.Substitute(function, at) is var there && !ZeroTest.IsZero(there))
                    return there;
            }
            throw Unknown(symbol);
        }

        Fraction Beyond(Application jump) => Signs.Of(FirstNonZero(jump.Argument)) is not { } side
            ? throw Unknown(symbol)
            : jump.Function == Function.Abs ? jump.Argument * side : side > 0 ? 1 : 0;
    }

    private static Fraction AtInfinity(Fraction value, Variable symbol)
    {
        Dictionary<Variable, Fraction> settled = [];
        foreach (var application in value.Variables.OfType<Application>().Where(a => a.DependsOn(symbol)))
        {
            if (application.Function is Function.U or Function.Delta or Function.Abs && Trend(application.Argument) is { } trend)
                settled[application] = application.Function == Function.Abs ? application.Argument * trend
                    : application.Function == Function.U && trend > 0 ? 1
                    : 0;
        }
        value = NormalForm.Of(value.Substitute(settled));
        if (!value.Variables.Any(IsFunction))
            return OfRational(value, symbol);
        if (value.Variables.Where(IsFunction).All(v => v.Is(Function.Sqrt)) && NormalForm.Of(value * value) is var square &&
            !square.Variables.Any(IsFunction) &&
            (Signs.Of(value) ?? Signs.Of(value / Fraction.Of(symbol))) is { } sign)
        {
            return OfRational(square, symbol) is var limit && limit.Has(Variable)
                ? Times(sign)
                : Functions.Apply(Function.Sqrt, limit) * sign;
        }

        // What a decaying exponential multiplies dies out. One lone function of a settling argument is left to its own limit.
        var (top, bottom) = (Lasting(value.Top), Lasting(value.Bottom));
        if (bottom.IsZero)
            throw Unknown(symbol);
        value = Fraction.Of(top, bottom);
        return value.Variables.Where(IsFunction).ToList() switch
        {
            [] => OfRational(value, symbol),
            [Application { Function: Function.Exp } exp] when Trend(exp.Argument) == 1 && IsAlgebraic(exp.Argument) =>
                OfRational(value, exp) is var limit && limit.Has(Variable)
                    ? Times(FirstTerm(limit / Fraction.Of(Variable)))
                    : OfRational(limit, symbol),
            [Application { Function: Function.Atan } atan] when !value.Has(symbol) && Trend(atan.Argument) is { } side =>
                NormalForm.Of(value.Substitute(new Dictionary<Variable, Fraction> { [atan] = Functions.Pi * side / 2 })),
            _ => throw Unknown(symbol),
        };

        bool IsFunction(Variable variable) => variable is Application && variable.DependsOn(symbol);
        bool IsAlgebraic(Fraction x) => !x.Variables.Any(IsFunction);
        Fraction FirstTerm(Fraction x) => Fraction.Of(x.Top.CoefficientsOf(symbol)[^1], x.Bottom.CoefficientsOf(symbol)[^1]);
        int? Trend(Fraction x) => IsAlgebraic(x) && x.Top.Degree(symbol) > x.Bottom.Degree(symbol) ? Signs.Of(FirstTerm(x)) : null;

        Poly Lasting(Poly poly) => Poly.Sum(poly.GroupBy(IsFunction)
            .Where(group => !Decays(group.Monomial.Variables.Cast<Application>().ToList()))
            .Select(group => group.Monomial * group.Coefficient));

        bool Decays(List<Application> factors) =>
            factors.Exists(f => f.Function == Function.Exp && Trend(f.Argument) == -1) &&
            factors.TrueForAll(f => f.Function == Function.Exp || (f.Function is Function.Sin or Function.Cos && Signs.IsReal(f.Argument)));
    }

    private static ElabException Unknown(Variable symbol) =>
        new($"This limit in {symbol} cannot be worked out: it may not exist, or depend on signs that are not known. If there are other " +
            "symbols, give them values with Subs. For the final value of a waveform, take s times its transform to s = 0.");
}
