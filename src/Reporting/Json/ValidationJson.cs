using System.Text.Json;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Json;

/// <summary>The key <c>validation</c> of <c>result.json</c>, written and read.</summary>
internal static class ValidationJson
{
    public static void Write(Utf8JsonWriter json, ValidationResult validation)
    {
        json.WriteString("model", validation.Model);
        json.WriteObjects("comparisons", validation.Comparisons, Write);
        json.WriteObjects("roundTrip", validation.RoundTrip, Write);
    }

    public static ValidationResult ValidationOf(JsonElement json) => new()
    {
        Model = json.Text("model"),
        Comparisons = json.Items("comparisons", ResultOf),
        RoundTrip = json.Items("roundTrip", PointOf),
    };

    private static void Write(Utf8JsonWriter json, ComparisonResult result)
    {
        var comparison = result.Comparison;
        json.WriteString("curve", result.IsCoupling ? "gamma" : "z");
        json.WriteString("source", result.Source);
        json.WriteString("target", result.Target);
        json.WriteString("verdict", Spelling.Of(comparison.Agreement));
        json.WriteString("reason", comparison.Reason);
        json.WriteNumber("error", comparison.Error);
        json.WriteNumber("expectedError", comparison.ExpectedError);
        json.WriteNumber("coverage", comparison.Coverage);
        json.WriteNumber("origin", comparison.Origin);
        json.WriteString("alignedBy", comparison.AlignedBy);
        json.WriteNumber("timeScale", comparison.TimeScale);
        json.WriteBoolean("isTimeScaleFitted", comparison.IsTimeScaleFitted);
        json.WriteNumber("gain", comparison.Gain);
        json.WriteBoolean("isGainFitted", comparison.IsGainFitted);
        json.WriteObject("fitted", comparison.Fitted, ResultWriter.Write);
        json.WriteObject("predicted", comparison.Predicted, ResultWriter.Write);
    }

    private static ComparisonResult ResultOf(JsonElement json) =>
        new(json.Text("source"), json.Text("target"), json.Text("curve") == "gamma", ComparisonOf(json));

    private static Comparison ComparisonOf(JsonElement json) => new()
    {
        Agreement = Spelling.Parse<Agreement>(json.Text("verdict"), Spelling.Of),
        Reason = json.Text("reason"),
        Error = json.Real("error"),
        ExpectedError = json.Real("expectedError"),
        Coverage = json.Real("coverage"),
        Origin = json.Real("origin"),
        AlignedBy = json.Key("alignedBy").GetString(),
        TimeScale = json.Real("timeScale"),
        IsTimeScaleFitted = json.Key("isTimeScaleFitted").GetBoolean(),
        Gain = json.Real("gain"),
        IsGainFitted = json.Key("isGainFitted").GetBoolean(),
        Fitted = ResultReader.CurveOf(json.Key("fitted")),
        Predicted = ResultReader.CurveOf(json.Key("predicted")),
    };

    private static void Write(Utf8JsonWriter json, RoundTripPoint point)
    {
        json.WriteNumber("strength", point.Strength);
        json.WriteNumber("runs", point.Runs);
        json.WriteNumber("detected", point.Detected);
        json.WriteString("limit", Spelling.Of(point.Limit));
        json.WriteNumberOrNull("error", point.Error);
        json.WriteNumberOrNull("noise", point.Noise);
        json.WriteNumberOrNull("bias", point.Bias);
        json.WriteNumberOrNull("coverage", point.Coverage);
        json.WriteString("remark", point.Remark);
        json.WriteObject("example", point.Example, ResultWriter.Write);
        json.WriteObject("truth", point.Truth, ResultWriter.Write);
    }

    private static RoundTripPoint PointOf(JsonElement json) =>
        new(json.Real("strength"), json.Whole("runs"), json.Whole("detected"),
            Spelling.Parse<RoundTripLimit>(json.Text("limit"), Spelling.Of))
        {
            Error = json.RealOrNull("error"),
            Noise = json.RealOrNull("noise"),
            Bias = json.RealOrNull("bias"),
            Coverage = json.RealOrNull("coverage"),
            Remark = json.Text("remark"),
            Example = json.Optional("example", ResultReader.CurveOf),
            Truth = json.Optional("truth", ResultReader.CurveOf),
        };
}
