namespace PhaseFit.Core;

/// <summary>What the data say about an effect.</summary>
public enum Verdict
{
    /// <summary>The experiment could not have shown the effect, so its curve means nothing.</summary>
    Unidentifiable,

    /// <summary>No effect was seen. The band bounds what may have been missed.</summary>
    None,

    /// <summary>The effect is there.</summary>
    Detected,
}
