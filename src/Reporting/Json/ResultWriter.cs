using System.Text.Json;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Json;

/// <summary>Writes <c>result.json</c>. Each key is spelled out, so that renaming a property cannot change the format.</summary>
internal static class ResultWriter
{
    /// <summary>The files are the result's other files: the next run replaces these and no others.</summary>
    public static void Write(Result result, IEnumerable<string> files, Stream stream) => JsonWriting.WriteDocument(stream, json =>
    {
        WriteMembers(json, result);
        json.WriteStrings("files", files);
    });

    public static void WriteMembers(Utf8JsonWriter json, Result result)
    {
        json.WriteNumber("formatVersion", Result.FormatVersion);
        json.WriteObject("provenance", result.Provenance, Write);
        json.WriteObjects("picks", result.Picks, Write);
        json.WriteObjects("warnings", result.Warnings, Write);
        json.WriteObjects("oscillators", result.Oscillators, Write);
        json.WriteObjects("responses", result.Responses, Write);
        json.WriteObjects("couplings", result.Couplings, CouplingJson.Write);
        json.WriteObject("couplingSummary", result.CouplingSummary, CouplingJson.Write);
        json.WriteObject("reduction", result.Reduction, ReductionJson.Write);
        json.WriteObject("simulation", result.Simulation, ReductionJson.Write);
        json.WriteObject("validation", result.Validation, ValidationJson.Write);
        json.WriteObject("prediction", result.Prediction, PredictionJson.Write);
        json.WriteObject("network", result.Network, PredictionJson.Write);
        if (result.Rhythms is not null)
            json.WriteObject("rhythms", result.Rhythms, RhythmsJson.Write);
        if (result.Windows.Count > 0)
            json.WriteObjects("windows", result.Windows, WindowJson.Write);
    }

    public static void Write(Utf8JsonWriter json, Warning warning)
    {
        json.WriteString("code", warning.Code);
        json.WriteString("message", warning.Message);
    }

    private static void Write(Utf8JsonWriter json, Provenance provenance)
    {
        json.WriteString("version", provenance.Version);
        json.WriteString("command", provenance.Command);
        json.WriteStartObject("options");
        foreach (var (name, value) in provenance.Options)
            json.WriteString(name, value);
        json.WriteEndObject();
        json.WriteNumberOrNull("seed", provenance.Seed);
        json.WriteObjects("inputs", provenance.Inputs, Write);
    }

    private static void Write(Utf8JsonWriter json, HashedFile input)
    {
        json.WriteString("name", input.Name);
        json.WriteString("sha256", input.Sha256);
    }

    private static void Write(Utf8JsonWriter json, Pick pick)
    {
        json.WriteString("option", pick.Option);
        json.WriteString("value", pick.Value);
        json.WriteString("reason", pick.Reason);
    }

    private static void Write(Utf8JsonWriter json, OscillatorResult oscillator)
    {
        json.WriteString("name", oscillator.Name);
        json.WriteString("unit", oscillator.Unit);
        json.WriteNumber("omega", oscillator.Omega);
        if (oscillator.Period is not null)
            CouplingJson.Write(json, "period", oscillator.Period);
        json.WriteNumber("cycles", oscillator.Cycles);
        json.WriteString("method", oscillator.Method);
        json.WriteString("reason", oscillator.Reason);
        json.WriteString("origin", oscillator.Origin);
        json.WriteObject("waveform", oscillator.Waveform, Write);
    }

    private static void Write(Utf8JsonWriter json, ResponseResult response)
    {
        json.WriteString("oscillator", response.Oscillator);
        json.WriteString("stimulus", response.Stimulus);
        json.WriteString("stimulusUnit", response.StimulusUnit);
        json.WriteNumber("restingLevel", response.RestingLevel);
        json.WriteString("verdict", Spelling.Of(response.Verdict));
        json.WriteString("reason", response.Reason);
        if (response.Origin is not null)
        {
            json.WriteString("origin", response.Origin);
            json.WriteNumberOrNull("pValue", response.PValue);
            json.WriteNumberOrNull("log10BayesFactor", response.Log10BayesFactor);
        }

        json.WriteString("estimator", response.Estimator);
        json.WriteNumber("omega", response.Omega);
        if (response.OmegaInterval is not null)
            CouplingJson.Write(json, "omegaInterval", response.OmegaInterval);
        if (response.Resetting is not null)
            json.WriteObject("resetting", response.Resetting, Write);
        json.WriteNumber("cycles", response.Cycles);
        json.WriteObjects("checks", response.Checks, Write);
        json.WriteNumberOrNull("largestArea", response.LargestArea);
        json.WriteObject("z", response.Z, Write);
        PredictionJson.WriteModes(json, response.Modes);
    }

    private static void Write(Utf8JsonWriter json, PhaseResetting resetting)
    {
        json.WriteNumber("area", resetting.Area);
        json.WriteNumber("pulses", resetting.Pulses);
        json.WriteNumberOrNull("type", resetting.Type);
        json.WriteObject("shift", resetting.Shift, Write);
    }

    public static void Write(Utf8JsonWriter json, Check check)
    {
        json.WriteString("name", check.Name);
        json.WriteString("outcome", Spelling.Of(check.Outcome));
        json.WriteString("summary", check.Summary);
        json.WriteFigures("figures", check.Figures);
    }

    public static void Write(Utf8JsonWriter json, PeriodicCurve curve)
    {
        json.WriteOnOneLine("value", curve.Value.AsSpan());
        json.WriteOnOneLine("lower", curve.Lower.AsSpan());
        json.WriteOnOneLine("upper", curve.Upper.AsSpan());
    }
}
