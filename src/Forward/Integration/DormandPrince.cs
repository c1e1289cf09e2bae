using System.Runtime.CompilerServices;
using static PhaseFit.Forward.Integration.DormandPrinceTableau;

namespace PhaseFit.Forward.Integration;

/// <summary>The explicit Runge-Kutta method of order 8, for systems that are not stiff.</summary>
internal sealed class DormandPrince(OdeSystem system, Tolerance tolerance) : Stepper(system, tolerance)
{
    private const int StepStage = 12, AllStages = 16, Terms = 8;

    private static readonly double[] CurveNodes = [0, 1, 0, 1, 0, 1, 0];

    private readonly double[] _slopes = new double[AllStages * system.Dimension];
    private readonly double[] _point = new double[system.Dimension], _rates = new double[system.Dimension];
    private readonly double[] _terms = new double[Terms * system.Dimension];

    public override int ErrorOrder => 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Attempt(double time, double[] state, double[] rates, double step)
    {
        Store(0, rates);
        for (int stage = 1; stage <= StepStage; stage++)
            Evaluate(stage, time, state, step);
        _point.CopyTo(End, 0);
        _rates.CopyTo(EndRates, 0);
        Work += StepStage * Equations.Cost;

        double fifth = 0, third = 0;
        for (int i = 0; i < state.Length; i++)
        {
            if (!double.IsFinite(End[i] + EndRates[i]))
                return double.NaN;
            double allowed = Tolerance.Of(i, state[i], End[i]);
            double high = Combine(FifthOrderError, i) / allowed, low = Combine(ThirdOrderError, i) / allowed;
            (fifth, third) = (fifth + high * high, third + low * low);
        }

        // The two estimates combine into one that shrinks as step^8.
        return fifth == 0 ? 0 : step * fifth / Math.Sqrt((fifth + 0.01 * third) * state.Length);
    }

    public override StepCurve Interpolate(double time, double[] state, double step)
    {
        for (int stage = StepStage + 1; stage < AllStages; stage++)
            Evaluate(stage, time, state, step);
        for (int i = 0; i < state.Length; i++)
        {
            var terms = _terms.AsSpan(i * Terms, Terms);
            double change = End[i] - state[i], first = step * _slopes[i * AllStages], last = step * EndRates[i];
            (terms[0], terms[1], terms[2], terms[3]) = (state[i], change, change - first, first + last - 2 * change);

            // The table is for factors 1 − s where the curve has s − 1, which turns the sign of the last two terms.
            for (int k = 0; k < Dense.Length; k++)
                terms[4 + k] = (k < 2 ? step : -step) * Combine(Dense[k], i);
        }

        return new(time, step, CurveNodes, _terms);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(int stage, double time, double[] state, double step)
    {
        double[] weights = Stages[stage];
        for (int i = 0; i < state.Length; i++)
            _point[i] = state[i] + step * Combine(weights, i);
        Equations.Rates(time + Nodes[stage] * step, _point, _rates);
        Store(stage, _rates);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int stage, double[] rates)
    {
        for (int i = 0; i < rates.Length; i++)
            _slopes[i * AllStages + stage] = rates[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Combine(double[] weights, int variable)
    {
        var slopes = _slopes.AsSpan(variable * AllStages, weights.Length);
        double sum = 0;
        for (int k = 0; k < weights.Length; k++)
            sum += weights[k] * slopes[k];
        return sum;
    }
}
