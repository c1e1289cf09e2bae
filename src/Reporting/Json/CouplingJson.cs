using System.Text.Json;
using PhaseFit.Inference;

namespace PhaseFit.Reporting.Json;

/// <summary>The keys <c>couplings</c> and <c>couplingSummary</c> of <c>result.json</c>, written and read.</summary>
internal static class CouplingJson
{
    public static void Write(Utf8JsonWriter json, CouplingResult coupling)
    {
        json.WriteString("target", coupling.Target);
        json.WriteString("source", coupling.Source);
        json.WriteString("verdict", Spelling.Of(coupling.Verdict));
        json.WriteString("reason", coupling.Reason);
        json.WriteNumber("targetTurns", coupling.Ratio.TargetTurns);
        json.WriteNumber("sourceTurns", coupling.Ratio.SourceTurns);
        Write(json, "strength", coupling.Strength);
        Write(json, "localSlope", coupling.LocalSlope);
        Write(json, "correction", coupling.Correction);
        json.WriteObjects("otherRatios", coupling.OtherRatios, (_, term) =>
        {
            json.WriteNumber("targetTurns", term.Ratio.TargetTurns);
            json.WriteNumber("sourceTurns", term.Ratio.SourceTurns);
            Write(json, "strength", term.Strength);
        });
        json.WriteNumberOrNull("changeTimeScale", coupling.ChangeTimeScale);
        json.WriteObject("gamma", coupling.Gamma, ResultWriter.Write);
        PredictionJson.WriteModes(json, coupling.Modes);
    }

    public static CouplingResult CouplingOf(JsonElement json) => new()
    {
        Target = json.Text("target"),
        Source = json.Text("source"),
        Verdict = Spelling.Parse<Verdict>(json.Text("verdict"), Spelling.Of),
        Reason = json.Text("reason"),
        Ratio = RatioOf(json),
        Strength = OptionalInterval(json, "strength"),
        LocalSlope = OptionalInterval(json, "localSlope"),
        Correction = json.Has("correction") ? IntervalOf(json.Key("correction")) : null,
        OtherRatios = json.Has("otherRatios")
            ? json.Items("otherRatios", term => new RatioTerm(RatioOf(term), IntervalOf(term.Key("strength"))))
            : [],
        ChangeTimeScale = json.RealOrNull("changeTimeScale"),
        Gamma = ResultReader.CurveOf(json.Key("gamma")),
        Modes = PredictionJson.ModesOf(json),
    };

    public static void Write(Utf8JsonWriter json, CouplingSummary summary)
    {
        json.WriteString("estimator", summary.Estimator);
        json.WriteObjects("nodes", summary.Nodes, (_, node) =>
        {
            json.WriteString("name", node.Name);
            json.WriteNumber("omega", node.Omega);
            Write(json, "diffusion", node.Diffusion);
        });
        json.WriteObjects("pairs", summary.Pairs, (_, pair) =>
        {
            json.WriteString("first", pair.First);
            json.WriteString("second", pair.Second);
            json.WriteNumber("firstTurns", pair.Ratio.TargetTurns);
            json.WriteNumber("secondTurns", pair.Ratio.SourceTurns);
            Write(json, "synchronisation", pair.Synchronisation);
            json.WriteNumber("slips", pair.Slips);
            Write(json, "direction", pair.Direction);
            Write(json, "restoringRate", pair.RestoringRate);
            json.WriteBoolean("isOneOscillator", pair.IsOneOscillator);
        });
        json.WriteObjects("threeWayTerms", summary.ThreeWayTerms, (_, term) =>
        {
            json.WriteString("target", term.Target);
            json.WriteString("first", term.First);
            json.WriteString("second", term.Second);
            json.WriteNumber("targetMultiple", term.TargetMultiple);
            json.WriteNumber("firstMultiple", term.FirstMultiple);
            json.WriteNumber("secondMultiple", term.SecondMultiple);
            Write(json, "strength", term.Strength);
        });
        json.WriteObjects("checks", summary.Checks, ResultWriter.Write);
    }

    public static CouplingSummary SummaryOf(JsonElement json) => new()
    {
        Estimator = json.Text("estimator"),
        Nodes = json.Items("nodes", node => new NodeResult
        {
            Name = node.Text("name"),
            Omega = node.Real("omega"),
            Diffusion = IntervalOf(node.Key("diffusion")),
        }),
        Pairs = json.Items("pairs", pair => new PairResult
        {
            First = pair.Text("first"),
            Second = pair.Text("second"),
            Ratio = new(pair.Whole("firstTurns"), pair.Whole("secondTurns")),
            Synchronisation = IntervalOf(pair.Key("synchronisation")),
            Slips = pair.Whole("slips"),
            Direction = OptionalInterval(pair, "direction"),
            RestoringRate = pair.Has("restoringRate") ? IntervalOf(pair.Key("restoringRate")) : null,
            IsOneOscillator = pair.Key("isOneOscillator").GetBoolean(),
        }),
        ThreeWayTerms = json.Has("threeWayTerms") ? json.Items("threeWayTerms", TermOf) : [],
        Checks = json.Items("checks", ResultReader.CheckOf),
    };

    /// <summary>An interval without an upper end has null there.</summary>
    public static void Write(Utf8JsonWriter json, string key, Interval? interval)
    {
        if (interval is not var (value, lower, upper))
        {
            json.WriteNull(key);
            return;
        }

        json.WriteStartObject(key);
        json.WriteNumber("value", value);
        json.WriteNumber("lower", lower);
        json.WriteNumberOrNull("upper", upper);
        json.WriteEndObject();
    }

    public static Interval IntervalOf(JsonElement json) =>
        new(json.Real("value"), json.Real("lower"), json.RealOrNull("upper") ?? double.PositiveInfinity);

    public static Interval? OptionalInterval(JsonElement json, string key) =>
        json.IsNull(key) ? null : IntervalOf(json.Key(key));

    private static Ratio RatioOf(JsonElement json) => new(json.Whole("targetTurns"), json.Whole("sourceTurns"));

    private static ThreeWayTerm TermOf(JsonElement json) => new(json.Text("target"), json.Text("first"), json.Text("second"))
    {
        TargetMultiple = json.Whole("targetMultiple"),
        FirstMultiple = json.Whole("firstMultiple"),
        SecondMultiple = json.Whole("secondMultiple"),
        Strength = IntervalOf(json.Key("strength")),
    };
}
