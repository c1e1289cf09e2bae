using PhaseFit.Reporting.Chapters;
using PhaseFit.Validation;
using PhaseFit.Workflows.Steps;

namespace PhaseFit.Workflows;

/// <summary>Simulates a model under a protocol, infers Z or Γ, and compares with the exact curve.</summary>
public sealed record RoundTripJob : ModelJob
{
    public RoundTripJob(string model)
        : base(model)
    {
    }

    /// <summary>The experiment. The job's input and coupling take the place of its own where they are given.</summary>
    public RoundTrip Trip { get; init; } = new();

    internal override string Command => "validate";

    private protected override IReadOnlyList<Chapter> Compute(JobLog log)
    {
        var reduction = Reduce(Open(log), log);
        var trip = Trip with
        {
            Rig = Trip.Rig with { Input = Input ?? Trip.Rig.Input },
            Pair = Trip.Pair is { } pair ? pair with { Coupling = Coupling ?? pair.Coupling } : null,
        };
        log.Options.Add(trip);
        var points = trip.Run(reduction, log.ProgressOf("Simulating and analysing"));
        return [new RoundTripChapter(reduction.Model.Name, trip.Pair is not null, points)];
    }
}
