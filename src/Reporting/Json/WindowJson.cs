using System.Text.Json;

namespace PhaseFit.Reporting.Json;

/// <summary>Writes and reads the key <c>windows</c>.</summary>
internal static class WindowJson
{
    public static void Write(Utf8JsonWriter json, WindowResult window)
    {
        json.WriteString("name", window.Name);
        json.WriteNumberOrNull("from", window.From);
        json.WriteNumberOrNull("to", window.To);
        json.WriteString("refusal", window.Refusal);
        json.WriteObjects("periodChanges", window.PeriodChanges, Write);
        json.WriteObjects("curveChanges", window.CurveChanges, Write);
        json.WriteObject("result", window.Result, ResultWriter.WriteMembers);
    }

    public static WindowResult WindowOf(JsonElement json) => new(json.Text("name"))
    {
        From = json.RealOrNull("from"),
        To = json.RealOrNull("to"),
        Refusal = json.Key("refusal").GetString(),
        PeriodChanges = json.Items("periodChanges",
            change => new PeriodChange(change.Text("oscillator"), CouplingJson.IntervalOf(change.Key("difference")))),
        CurveChanges = json.Items("curveChanges", CurveChangeOf),
        Result = json.Optional("result", ResultReader.ResultOf),
    };

    private static void Write(Utf8JsonWriter json, PeriodChange change)
    {
        json.WriteString("oscillator", change.Oscillator);
        CouplingJson.Write(json, "difference", change.Difference);
    }

    private static void Write(Utf8JsonWriter json, CurveChange change)
    {
        json.WriteString("curve", change.IsCoupling ? "gamma" : "z");
        json.WriteString("source", change.Source);
        json.WriteString("target", change.Target);
        json.WriteNumber("pValue", change.PValue);
        json.WriteNumber("shift", change.Shift);
        json.WriteObject("difference", change.Difference, ResultWriter.Write);
    }

    private static CurveChange CurveChangeOf(JsonElement json) =>
        new(json.Text("source"), json.Text("target"), ResultReader.CurveOf(json.Key("difference")))
        {
            IsCoupling = json.Text("curve") == "gamma",
            PValue = json.Real("pValue"),
            Shift = json.Real("shift"),
        };
}
