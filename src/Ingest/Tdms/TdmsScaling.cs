using PhaseFit.Ingest.Binary;
using PhaseFit.Ingest.Sources;

namespace PhaseFit.Ingest.Tdms;

/// <summary>A channel's chain of scales. The last gives the result, and each names the one that feeds it.</summary>
internal sealed class TdmsScaling(TdmsObject owner, string channel, ReadLog log)
{
    private const double RawInput = uint.MaxValue;
    private const int MostScales = 64;

    /// <summary>Takes the scales of the channel, else of its group, else of the file. Null where none apply.</summary>
    /// <exception cref="InputException">The scaling is unknown.</exception>
    public static Conversion? Of(TdmsObject channel, IEnumerable<TdmsObject> parents, ReadLog log)
    {
        string name = ReadLog.Quote(channel.Path[^1]);
        if (channel.ChangedProperty is { } property)
            throw new TdmsScaling(channel, name, log).Unknown($"its property {ReadLog.Quote(property)} changes within the file");
        if (channel.Index!.Scalers > 1)
            throw new TdmsScaling(channel, name, log).Unknown("it combines several raw inputs");
        var owner = parents.Prepend(channel).FirstOrDefault(item => LastScale(item) >= 0);
        return owner is null || owner.Text("NI_Scaling_Status") == "scaled" || channel.Text("NI_Scaling_Status") == "scaled"
            ? null
            : new TdmsScaling(owner, name, log).Chain(isDaqmx: channel.Index.BufferWidths.Length > 0);
    }

    private static double LastScale(TdmsObject item) => item.Figure("NI_Number_Of_Scales") - 1
        ?? Enumerable.Range(0, MostScales).LastOrDefault(i => item.Text(Invariant($"NI_Scale[{i}]_Scale_Type")) is not null, -1);

    private static void Polynomial(Span<double> values, double[] coefficients)
    {
        foreach (ref double value in values)
        {
            double sum = 0;
            for (int power = coefficients.Length - 1; power >= 0; power--)
                sum = sum * value + coefficients[power];
            value = sum;
        }
    }

    private static void Interpolate(Span<double> values, double[] inputs, double[] outputs)
    {
        foreach (ref double value in values)
        {
            int found = Array.BinarySearch(inputs, value), upper = Math.Clamp(found < 0 ? ~found : found, 1, inputs.Length - 1);
            double share = (value - inputs[upper - 1]) / (inputs[upper] - inputs[upper - 1]);
            value = double.Lerp(outputs[upper - 1], outputs[upper], Math.Clamp(share, 0, 1));
        }
    }

    private Conversion? Chain(bool isDaqmx)
    {
        Conversion? chain = null;
        int steps = 0;
        for (double scale = LastScale(owner); scale >= 0 && scale != RawInput; steps++)
        {
            string prefix = Invariant($"NI_Scale[{scale:F0}]_");

            // In DAQmx data, the scale without a type is the raw buffer.
            if (owner.Text(prefix + "Scale_Type") is not { } type)
                return isDaqmx && (steps > 0 || scale == 0) ? chain : throw Unknown("a scale in its chain is absent");
            if (steps == MostScales)
                throw Unknown("its scales run in a circle");
            chain = Step(type, $"{prefix}{type}_") + chain;
            scale = owner.Figure($"{prefix}{type}_Input_Source") ?? RawInput;
        }

        return chain;
    }

    private Conversion? Step(string type, string prefix)
    {
        switch (type)
        {
            case "Linear":
                return Conversions.Linear(Need(prefix + "Slope"), Need(prefix + "Y_Intercept"));
            case "Polynomial":
                double[] coefficients = NeedList(prefix + "Coefficients");
                return values => Polynomial(values, coefficients);
            case "Table":
                // NI's own tools map the "scaled" values to the "pre-scaled" ones.
                double[] inputs = NeedList(prefix + "Scaled_Values"), outputs = NeedList(prefix + "Pre_Scaled_Values");
                if (inputs.Length < 2 || inputs.Length != outputs.Length)
                    throw Unknown("its table is incomplete");
                Array.Sort(inputs, outputs);
                return values => Interpolate(values, inputs, outputs);
            case "AdvancedAPI":
                return null;
            default:
                throw Unknown($"scales of the type {ReadLog.Quote(type)} are not read");
        }
    }

    private double Need(string property) => owner.Figure(property) ?? throw Unknown($"it lacks {property}");

    private double[] NeedList(string property)
    {
        List<double> values = [Need(property + "[0]")];
        double? size = owner.Figure(property + "_Size");
        while (size is null ? owner.Figure(Next()) is not null : values.Count < size)
            values.Add(Need(Next()));
        return [.. values];

        string Next() => Invariant($"{property}[{values.Count}]");
    }

    private InputException Unknown(string cause) => log.Error(
        $"The scaling of {channel} is unknown: {cause}. "
            + "Export scaled values from LabVIEW or DIAdem if you need that channel.");
}
