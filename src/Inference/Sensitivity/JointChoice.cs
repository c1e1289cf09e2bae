using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Chooses the priors of several stimuli in turn, as Gibbs sampling does: each from the equations that are left once the others
/// are integrated out. Only the first stimulus's choice is made thoroughly, since the fit is for that one.
/// </summary>
internal sealed class JointChoice : IPriorChoice
{
    private readonly Part[] _parts;
    private readonly double[] _priorVariances;

    private JointChoice(ResponseDesign design, Func<ResponseDesign, IPriorChoice> choiceFor)
    {
        _parts = [.. design.Others.Append(design)
            .Select(part => new Part(part.FirstColumn..(part.FirstColumn + part.OwnColumns), choiceFor(part)))];
        _priorVariances = new double[design.Columns];
    }

    private Part Own => _parts[^1];

    public static IPriorChoice For(ResponseDesign design, Func<ResponseDesign, IPriorChoice> choiceFor) =>
        design.Others.Count == 0 ? choiceFor(design) : new JointChoice(design, choiceFor);

    public IReadOnlyList<double[]> Choose(NormalEquations equations, bool thorough)
    {
        IReadOnlyList<double[]> chosen = [];
        foreach (var part in _parts)
        {
            chosen = part.Choice.Choose(Marginal(equations, part), thorough && part == Own);
            chosen[^1].CopyTo(_priorVariances.AsSpan(part.Columns));
        }

        return [.. chosen.Select(BesideOthers)];
    }

    public double[]? Wider(NormalEquations equations, double[] chosen) =>
        Own.Choice.Wider(Marginal(equations, Own), chosen[Own.Columns]) is { } wider ? BesideOthers(wider) : null;

    private double[] BesideOthers(double[] own) => [.. own, .. _priorVariances[own.Length..]];

    // A column under a proper prior costs no row, so rows of zeros make up for those that were taken off.
    private NormalEquations Marginal(NormalEquations equations, Part part)
    {
        var marginal = equations.PartialOut(part.Columns, _priorVariances);
        var zeros = new double[marginal.Columns + 1];
        while (marginal.Rows < equations.Rows - 0.5)
            marginal.Add(zeros);
        return marginal;
    }

    private sealed record Part(Range Columns, IPriorChoice Choice);
}
