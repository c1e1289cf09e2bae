namespace PhaseFit.Inference.Tests;

public class JudgementTests
{
    [Theory]
    [InlineData(0.001, 5.0, Verdict.Detected, "shifts the phase")]
    [InlineData(0.001, null, Verdict.Detected, "shifts the phase")]
    [InlineData(0.001, 0.2, Verdict.None, "moves the events")]
    [InlineData(0.05, 5.0, Verdict.Unidentifiable, "too few independent changes")]
    [InlineData(0.05, 1.5, Verdict.None, "may hide within the band")]
    public void A_response_needs_both_the_shuffles_and_the_evidence(double p, double? log10Factor, Verdict expected, string why)
    {
        var (verdict, reason) = Judgement.Of(new(new([0.0]), Cycles: 100, p) { Log10BayesFactor = log10Factor });

        Assert.Equal(expected, verdict);
        Assert.Contains(why, reason);
    }
}
