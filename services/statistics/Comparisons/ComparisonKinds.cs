using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Statistics.Models;

namespace Biomech.Statistics.Comparisons;

/// <summary>What each kind of test takes.</summary>
internal static class ComparisonKinds
{
    extension(Comparison comparison)
    {
        public bool IsModel => comparison.Test is TestKind.Anova or TestKind.Regression or TestKind.Logistic or TestKind.Lmm;

        public bool IsCorrelation => comparison.Test is TestKind.Pearson or TestKind.Spearman;

        public bool IsOfCurves => comparison.Test is TestKind.PairedCurves or TestKind.UnpairedCurves;

        public bool IsPaired =>
            comparison.Test is TestKind.Wilcoxon or TestKind.PairedT or TestKind.Friedman or TestKind.Reliability or TestKind.PairedCurves;

        public bool UsesFactor => !comparison.IsModel && !comparison.IsCorrelation && comparison.Factor != ""
            && comparison.Test is not (TestKind.OneSampleT or TestKind.FisherPooling);

        public bool HasChange => comparison.Change is { Factor.Length: > 0 };

        /// <summary>The columns that the test itself reads.</summary>
        /// <exception cref="BadInputException">The comparison lacks something that its test needs.</exception>
        public List<string> TestedColumns()
        {
            var formula = comparison.IsModel && comparison.Formula != "" ? Formula.Parse(comparison.Formula) : null;
            var problem = comparison switch
            {
                { IsModel: true, Formula: "" } => "needs a formula",
                { IsCorrelation: true, Against: "" } => "needs 'against', the other variable",
                { Test: TestKind.Lmm } when formula?.Groupings.Count == 0 => "needs a random intercept, such as (1|subject)",
                { Test: not TestKind.Lmm } when formula?.Groupings.Count > 0 => "takes no random intercept; use lmm",
                { Test: not TestKind.Lmm } when formula?.Terms.Count == 0 => "needs a predictor",
                { HasChange: true, Change: { From: "" } or { To: "" } } => "needs both 'from' and 'to' for a change",
                { IsOfCurves: true, HasChange: true } or { IsOfCurves: true, Aggregate: not Aggregate.Mean }
                    or { IsOfCurves: true, Transform: not ValueTransform.None } => "takes no change, aggregate or transform",
                _ => null,
            };
            if (problem is not null)
            {
                throw new BadInputException($"The test {SettingNames.Of(comparison.Test)} {problem}.");
            }

            var columns = new List<string>();
            if (comparison.UsesFactor)
            {
                columns.Add(comparison.Factor);
            }

            if (comparison.IsCorrelation)
            {
                columns.Add(comparison.Against);
            }

            if (comparison.HasChange)
            {
                columns.Add(comparison.Change.Factor);
            }

            if (formula is not null)
            {
                columns.AddRange(formula.Predictors.Prepend(formula.Response));
            }

            return columns;
        }
    }
}
