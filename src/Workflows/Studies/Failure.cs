namespace PhaseFit.Workflows.Studies;

/// <summary>From the mildest to the gravest. The names are stored.</summary>
internal enum FailureKind
{
    Unanswerable,
    BadInput,
    Stopped,
    OutOfMemory,
    Fault,
}

/// <summary>Why a recording has no result.</summary>
internal sealed record Failure(FailureKind Kind, string Cause)
{
    public static Failure Of(Exception thrown) => thrown switch
    {
        AggregateException several => Of(several.Flatten().InnerExceptions[0]),
        UnanswerableException => new(FailureKind.Unanswerable, thrown.Message),
        InputException or IOException or UnauthorizedAccessException => new(FailureKind.BadInput, thrown.Message),
        OutOfMemoryException => new(FailureKind.OutOfMemory,
            "There is not enough memory. Name the channels, so that only those are read, or give a Slurm task more --memory."),
        _ => new(FailureKind.Fault, $"PhaseFit has a fault ({thrown.GetType().Name}: {thrown.Message}). "
            + "Analyse this recording alone, and report the lines that it prints."),
    };
}
