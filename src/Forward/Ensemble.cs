namespace PhaseFit.Forward;

/// <summary>Copies of one model, slightly unlike and coupled.</summary>
public sealed class Ensemble
{
    public Ensemble(IEnumerable<Member> members, IEnumerable<Connection> connections)
    {
        (Members, Connections) = ([.. members], [.. connections]);
        HashSet<string> names = [.. Members.Select(member => member.Name).Where(name => !string.IsNullOrWhiteSpace(name))];
        if (Members.Count == 0 || names.Count < Members.Count)
            throw new InputException("Give one oscillator or more, each with a name of its own.");
        foreach (var (source, target, _) in Connections)
        {
            if (!names.Contains(source) || !names.Contains(target) || source == target)
                throw new InputException($"The connection from '{source}' to '{target}' must join two of the named oscillators.");
        }
    }

    public IReadOnlyList<Member> Members { get; }

    public IReadOnlyList<Connection> Connections { get; }
}

/// <summary>One oscillator of an ensemble.</summary>
public sealed record Member(string Name)
{
    /// <summary>The share by which all its rates, and so its frequency, are raised. Its cycle and Z stay as they are.</summary>
    public double Detuning
    {
        get;
        init => field = Option.Within(value, -0.99, 99, "A detuning");
    }

    /// <summary>Terms added to its rates, such as "u' = 0.01".</summary>
    public string? Heterogeneity { get; init; }
}

/// <summary>How one member drives another.</summary>
/// <param name="Source">The member that acts.</param>
/// <param name="Target">The member that is acted on.</param>
/// <param name="Strength">Raw, a factor on the coupling; in radians, the largest shift in one cycle, max |Γ| · period.</param>
public sealed record Connection(string Source, string Target, Strength Strength)
{
    /// <summary>
    /// Terms added to the target's rates, such as "u' = u_source - u". Null is just that, in the first variable.
    /// </summary>
    public string? Coupling { get; init; }
}
