namespace PhaseFit.Forward.Integration;

/// <summary>Follows a system of any kind through time.</summary>
internal interface IIntegrator
{
    double Time { get; }

    double[] State { get; }

    /// <summary>Goes on from another state. A system with delays keeps its past.</summary>
    void Start(double time, ReadOnlySpan<double> state);

    /// <summary>Goes on after the equations have changed abruptly. The clock restarts at 0.</summary>
    void Resume();

    /// <summary>Moves a variable at once. A move across a threshold sets its reset off; false where resets never end.</summary>
    bool Kick(int variable, double size);

    /// <summary>Steps to a time. False where that fails or takes more than so many steps.</summary>
    bool Advance(double end, long mostSteps);
}
