using PhaseFit.Core.Numerics;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Windows;

/// <summary>Puts the changes between windows into words.</summary>
internal sealed class WindowAnswers
{
    private readonly WindowComparison[] _windows, _later;

    public WindowAnswers(WindowComparison[] windows)
    {
        _windows = windows;
        First = windows.First(window => window.Result.Result is not null);
        _later = Array.FindAll(windows, window => window != First);
        Oscillators = [.. windows.SelectMany(window => window.Periods.Keys).Distinct()];
        CurveNames = [.. windows.SelectMany(window => window.Curves.Keys).Distinct()];
        double period = Statistics.Median([.. First.Periods.Values.Select(each => each.Value).DefaultIfEmpty(1)]);
        Unit = period < 1 ? new("ms", 1e-3) : TimeUnit.Second.For(period);
    }

    /// <summary>The window that the others are compared with.</summary>
    public WindowComparison First { get; }

    public string[] Oscillators { get; }

    public CurveName[] CurveNames { get; }

    /// <summary>The unit in which the periods read best.</summary>
    public TimeUnit Unit { get; }

    public string Format(Interval time) => PlainText.Unbroken(
        $"{PlainText.WithMargin(time.Value / Unit.Seconds, (time.Upper - time.Lower) / 2 / Unit.Seconds)} {Unit.Symbol}");

    public string Signed(Interval change) => (change.Value < 0 ? "−" : "+") + Format(Size(change));

    public Answer OfPeriods()
    {
        var changes = _later.Select(window => (window.Name, Change: MeanChange(window))).ToList();
        string[] clear = [.. changes.Where(each => each.Change is { Lower: > 0 } or { Upper: < 0 }).Select(each =>
            $"{Format(Size(each.Change!.Value))} {(each.Change.Value.Value > 0 ? "longer" : "shorter")} in '{each.Name}'")];
        string[] without = [.. _later.Where(window => window.Periods.Count == 0).Select(window => $"'{window.Name}'")];
        string subject = Oscillators.Length == 1 ? "The period" : "The mean period";
        bool someChange = _later.Any(window => window.Result.PeriodChanges.Any(change => change.IsClear));
        var (tone, verdict, headline) = (clear.Length, without.Length) switch
        {
            ( > 0, _) => (Tone.Finding, "Period changes", $"{subject} is {Listed(clear)} than in '{First.Name}'."),
            (_, > 0) => (Tone.Doubt, "Cannot compare", $"'{First.Name}' has a rhythm, but {Listed(without)} gave no answer."),
            _ when changes.TrueForAll(each => each.Change is null) =>
                (Tone.Doubt, "Cannot compare", $"No oscillator of '{First.Name}' was found in another window."),
            _ => (Tone.Nothing, someChange ? "No common change of period" : "No change of period",
                $"{subject} shows no clear change from '{First.Name}'."),
        };
        var facts = _windows.Where(window => Oscillators.Length == 1 && window.Periods.Count == 1)
            .Select(window => new Fact($"In '{window.Name}'", Format(window.Periods[Oscillators[0]])));
        return new(tone, verdict, headline, string.Join(' ', _later.Select(PeriodDetail)) + " Intervals are 95%.",
            WindowFigures.Periods(_windows, Oscillators, Unit), [.. facts]);
    }

    public Answer OfCurve(CurveName name, string suffix)
    {
        var compared = Array.FindAll(_later, window => window.Changes.ContainsKey(name));
        string[] changed = [.. compared.Where(window => window.Changes[name].IsClear).Select(window => $"'{window.Name}'")];
        var (tone, verdict, headline) = (changed.Length, compared.Length) switch
        {
            ( > 0, _) => (Tone.Finding, $"{name.Symbol} changes",
                $"The {name.Title} in {Listed(changed)} differs from that in '{First.Name}'."),
            (_, > 0) => (Tone.Nothing, $"No change of {name.Symbol}",
                $"The {name.Title} shows no clear change from '{First.Name}'."),
            _ => (Tone.Doubt, "Cannot compare", $"No other window can be compared with '{First.Name}' for the {name.Title}."),
        };
        string[] doubted = [.. compared.Prepend(First).Where(IsUndermined).Select(window => $"'{window.Name}'")];
        string caution = doubted.Length == 0 ? "" : $" Do not rely on this: see the warnings of {Listed(doubted)}.";
        return new(caution == "" ? tone : Tone.Doubt, verdict + (caution == "" ? "" : ", with doubts"), headline,
            string.Join(' ', _later.Select(window => CurveDetail(window, name))) + caution,
            WindowFigures.Curves(_windows, First, name, suffix), []);
    }

    private static bool IsUndermined(WindowComparison window) =>
        window.Result.Result!.Warnings.Any(warning => WarningKind.BearingOf(warning) == Bearing.Undermines);

    private static Interval Size(Interval change) => change.Value < 0 ? new(-change.Value, -change.Upper, -change.Lower) : change;

    // Over several oscillators its interval holds how they differ, if that is more than their own errors.
    private static Interval? MeanChange(WindowComparison window)
    {
        Interval[] changes = [.. window.Result.PeriodChanges.Select(change => change.Difference)];
        if (changes.Length < 2)
            return changes is [var only] ? only : null;
        double[] values = Array.ConvertAll(changes, change => change.Value);
        double mean = Statistics.Mean(values), squares = values.Sum(value => Math.Pow(value - mean, 2));
        double between = Statistics.Student95(values.Length - 1) * Math.Sqrt(squares / (values.Length - 1) / values.Length);
        double within = Math.Sqrt(changes.Sum(change => Math.Pow(change.Upper - change.Value, 2))) / changes.Length;
        return Interval.WithMargin(mean, Math.Max(between, within));
    }

    private string PeriodDetail(WindowComparison window)
    {
        var changes = window.Result.PeriodChanges;
        int lost = First.Periods.Count - changes.Count;
        string others = lost > 0 ? $" No rhythm was found there in {Counted(lost, "other")}." : "";
        return changes switch
        {
            [] => $"In '{window.Name}' there is no period to compare.",
            [var only] => $"In '{window.Name}' it changes by {Signed(only.Difference)}.{others}",
            { Count: <= 3 } => $"In '{window.Name}', "
                + Listed([.. changes.Select(each => $"{each.Oscillator} changes by {Signed(each.Difference)}")]) + $".{others}",
            _ => Invariant($"In '{window.Name}', {Count(1)} of {changes.Count} oscillators have a longer period and {Count(-1)} ")
                + $"a shorter one; the mean change is {Signed(MeanChange(window)!.Value)}.{others}",
        };

        int Count(int sign) => changes.Count(change => change.IsClear && Math.Sign(change.Difference.Value) == sign);
    }

    private string CurveDetail(WindowComparison window, CurveName name)
    {
        if (!window.Changes.TryGetValue(name, out var change))
        {
            var lacking = window.Curves.GetValueOrDefault(name)?.Fit is null ? window : First;
            return $"In '{lacking.Name}' it could not be fitted.";
        }

        var (before, now) = (First.Curves[name], window.Curves[name]);
        string chance = change.PValue < 0.001 ? "p < 0.001" : Invariant($"p = {change.PValue:0.00#}");
        string size = (before.Verdict, now.Verdict) switch
        {
            (Verdict.Detected, Verdict.Detected) when !change.IsClear => "it differs by no more than the bands allow",
            (Verdict.Detected, Verdict.Detected) => $"it has {Percent(now.Fit!.Curve.Rms / before.Fit!.Curve.Rms)} of the first "
                + $"curve's size, and differs from it by {Percent(change.Difference.Rms / before.Fit.Curve.Rms)}",
            (Verdict.Detected, _) => "it is no longer detected",
            (_, Verdict.Detected) => "it is newly detected",
            _ => "it is not detected either",
        };
        string moved = change.Shift == 0 ? "" : $" It was moved by {Number(change.Shift, 2)} rad to line the waveforms up.";
        return $"In '{window.Name}' {size} ({PlainText.Unbroken(chance)}).{moved}";
    }
}
