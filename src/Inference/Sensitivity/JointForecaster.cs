using PhaseFit.Core.Numerics;

namespace PhaseFit.Inference.Sensitivity;

/// <summary>
/// Foresees a cycle under all of a design's stimuli. Each meets a phase that the others have moved, so it is followed first
/// alone and then along their shifts, which is right to second order.
/// </summary>
internal sealed class JointForecaster(ResponseDesign design, double[] coefficients, double jitter)
{
    private const int Slots = CycleForecaster.Slots;

    private readonly CycleForecaster[] _forecasters = [.. design.Others.Prepend(design)
        .Select(part => new CycleForecaster(part, coefficients[part.FirstColumn..], jitter))];

    /// <summary>Fills the forecast and those of its others, which it does not join yet.</summary>
    public void Foresee(int k, double period, CycleForecast forecast)
    {
        if (_forecasters is [var only])
        {
            only.Foresee(k, period, forecast, foreign: [], own: []);
            return;
        }

        Span<double> courses = stackalloc double[Slots * _forecasters.Length];
        Span<double> total = stackalloc double[Slots], foreign = stackalloc double[Slots];
        for (int j = 0; j < _forecasters.Length; j++)
        {
            _forecasters[j].Foresee(k, period, PartOf(j), foreign: [], courses.Slice(j * Slots, Slots));
            Vectors.AddScaled(total, 1, courses[(j * Slots)..]);
        }

        for (int j = 0; j < _forecasters.Length; j++)
        {
            total.CopyTo(foreign);
            Vectors.AddScaled(foreign, -1, courses[(j * Slots)..]);
            _forecasters[j].Foresee(k, period, PartOf(j), foreign, own: []);
        }

        CycleForecast PartOf(int j) => j == 0 ? forecast : forecast.Others[j - 1];
    }

    /// <summary>Takes the other stimuli's parts into the forecast.</summary>
    public void Join(CycleForecast forecast)
    {
        for (int j = 0; j < forecast.Others.Length; j++)
        {
            var part = forecast.Others[j];
            int first = design.Others[j].FirstColumn;
            part.Regressors.CopyTo(forecast.Regressors, first);
            part.SurvivorBias?.CopyTo(forecast.SurvivorBias ??= new double[design.Columns], first);
            forecast.Nonlinearity += part.Nonlinearity;
        }
    }
}
