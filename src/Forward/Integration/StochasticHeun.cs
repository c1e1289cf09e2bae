namespace PhaseFit.Forward.Integration;

/// <summary>Writes f(x)·step + g(x)·ΔW for a state. The caller draws ΔW once a step, so both stages see the same noise.</summary>
internal delegate void Increment(ReadOnlySpan<double> state, Span<double> change);

/// <summary>
/// Heun's method for dx = f dt + g ∘ dW in Stratonovich's sense: order 2 without noise, strong order 1 with one source.
/// </summary>
internal sealed class StochasticHeun(int dimension, Increment increment)
{
    private readonly double[] _first = new double[dimension], _second = new double[dimension], _guess = new double[dimension];

    public void Step(Span<double> state)
    {
        increment(state, _first);
        for (int i = 0; i < state.Length; i++)
            _guess[i] = state[i] + _first[i];
        increment(_guess, _second);
        for (int i = 0; i < state.Length; i++)
            state[i] += (_first[i] + _second[i]) / 2;
    }
}
