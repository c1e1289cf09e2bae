namespace PhaseFit.Forward.Lab;

/// <summary>The oscillators on the bench: another kind of system needs only another of these.</summary>
internal interface IPreparation
{
    /// <summary>Moves on by one sample, over which the stimulus runs straight from one value to another.</summary>
    void Advance(double interval, double from, double to);

    /// <summary>Writes every signal's present value, oscillator by oscillator.</summary>
    void Read(Span<double> signals);

    /// <summary>What the state at the end says about the run.</summary>
    IEnumerable<Warning> Review();
}
