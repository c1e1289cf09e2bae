using PhaseFit.Validation;

namespace PhaseFit.Reporting.Windows;

/// <summary>A window with its curves, and its changes from the first window that gave an answer.</summary>
internal sealed class WindowComparison
{
    public WindowComparison(WindowReport window, WindowReport first)
    {
        Result? result = window.Report?.Result, reference = first.Report!.Result;
        Curves = result is null ? [] : WindowCurve.In(result, reference).ToDictionary(curve => curve.Name);
        Periods = (result?.Oscillators ?? []).Where(each => each.Period is not null).DistinctBy(each => each.Name)
            .ToDictionary(each => each.Name, each => each.Period!.Value);
        bool isCompared = result is not null && window != first;
        Changes = isCompared ? WindowCurve.In(reference, reference).Select(ChangeFrom).OfType<Change>()
            .ToDictionary(change => change.Name, change => change.Curve) : [];
        Result = new(window.Name)
        {
            From = window.From,
            To = window.To,
            Result = result,
            Refusal = window.Refusal,
            PeriodChanges = isCompared ? [.. reference.Oscillators.Select(ChangeFrom).OfType<PeriodChange>()] : [],
            CurveChanges = [.. Changes.Values],
        };
    }

    public WindowResult Result { get; }

    public string Name => Result.Name;

    /// <summary>In seconds, by the oscillators' names.</summary>
    public Dictionary<string, Interval> Periods { get; }

    public Dictionary<CurveName, WindowCurve> Curves { get; }

    public Dictionary<CurveName, CurveChange> Changes { get; }

    // The windows share no cycle, so their errors are independent.
    private PeriodChange? ChangeFrom(OscillatorResult first) =>
        first.Period is { } before && Periods.TryGetValue(first.Name, out var now)
            ? new(first.Name, Interval.WithMargin(
                now.Value - before.Value, double.Hypot(now.Upper - now.Lower, before.Upper - before.Lower) / 2))
            : null;

    private Change? ChangeFrom(WindowCurve first)
    {
        if (first.Fit is null || Curves.GetValueOrDefault(first.Name) is not { Fit: { } fit } now)
            return null;
        var (difference, pValue) = CurveContrast.Between(fit, first.Fit);
        return new(first.Name, new(first.Name.Source, first.Name.Target, difference)
        {
            IsCoupling = first.Name.IsCoupling,
            PValue = pValue,
            Shift = now.Shift,
        });
    }

    private sealed record Change(CurveName Name, CurveChange Curve);
}
