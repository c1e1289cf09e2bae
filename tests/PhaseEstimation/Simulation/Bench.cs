using PhaseFit.Support;

namespace PhaseFit.PhaseEstimation.Tests.Simulation;

/// <summary>A simulated oscillator whose phase grows evenly between known events, and all that disturbs its recording.</summary>
internal sealed record Bench(Func<double, double> Shape)
{
    public int Cycles { get; init; } = 200;

    public double SamplesPerCycle { get; init; } = 100.37;

    /// <summary>In seconds.</summary>
    public double Period { get; init; } = 0.137;

    /// <summary>The spread of ln(cycle length).</summary>
    public double Jitter { get; init; } = 0.003;

    /// <summary>The period runs from 1 − Drift to 1 + Drift times its mean.</summary>
    public double Drift { get; init; }

    public double Noise { get; init; } = 0.01;

    /// <summary>The amplitude at the end, over that at the start.</summary>
    public double Fade { get; init; } = 1;

    /// <summary>What is added to the signal, against time in seconds.</summary>
    public Func<double, double> Added { get; init; } = _ => 0;

    public int Seed { get; init; } = 1;

    public Run Record()
    {
        var random = new Random(Seed);
        var events = new double[Cycles + 2];
        events[0] = -0.4 * Period;
        for (int k = 1; k < events.Length; k++)
        {
            double drift = 1 + Drift * (2.0 * k / events.Length - 1);
            events[k] = events[k - 1] + Period * drift * Math.Exp(Jitter * random.NextNormal() - Jitter * Jitter / 2);
        }

        double rate = SamplesPerCycle / Period;
        var values = new double[(int)((events[^1] + events[^2]) / 2 * rate)];
        for (int i = 0, k = 0; i < values.Length; i++)
        {
            while (events[k + 1] <= i / rate)
                k++;
            values[i] = Math.Pow(Fade, (double)i / values.Length) * Shape((i / rate - events[k]) / (events[k + 1] - events[k]))
                + Added(i / rate) + Noise * random.NextNormal();
        }

        return new(values, rate, events);
    }
}

/// <summary>A simulated recording with the true times of its phase 0. Tests may spoil the values.</summary>
internal sealed record Run(double[] Values, double RateHz, double[] Events)
{
    public Signal Signal => new("x", TimeBase.Uniform(Values.Length, RateHz), Values, "V");

    public double Period => (Events[^1] - Events[0]) / (Events.Length - 1);

    /// <summary>The samples from one true phase to another, both in cycles from the first event.</summary>
    public Span<double> Between(double from, double to) =>
        Values.AsSpan((int)(TimeAt(from) * RateHz)..(int)(TimeAt(to) * RateHz));

    public double TimeAt(double cycles) => double.Lerp(Events[(int)cycles], Events[(int)cycles + 1], cycles % 1);

    /// <summary>The true phase in cycles.</summary>
    public double CyclesAt(double time)
    {
        int k = Core.Numerics.Sorted.LastAtOrBelow<double>(Events, time);
        return k + (time - Events[k]) / (Events[k + 1] - Events[k]);
    }

    /// <summary>The standard deviation of the true phase at the given times, in cycles.</summary>
    public double TimingError(IEnumerable<double> times)
    {
        double[] phases = [.. times.Select(CyclesAt)];
        return Core.Numerics.Statistics.StandardDeviation([.. phases.Select(phase => Math.IEEERemainder(phase - phases[0], 1))]);
    }

    public double TimingError(Phase phase) => TimingError(phase.Cycles.Select(cycle => cycle.Start));

    /// <summary>
    /// The plain method, for comparison: linear interpolation at the first rise through a level after a trough.
    /// </summary>
    public IEnumerable<double> SingleCrossings(double level)
    {
        bool armed = false;
        for (int i = 1; i < Values.Length; i++)
        {
            if (armed && Values[i] >= level && Values[i - 1] < level)
            {
                armed = false;
                yield return (i - (Values[i] - level) / (Values[i] - Values[i - 1])) / RateHz;
            }

            armed |= Values[i] < level - 0.4;
        }
    }
}
