using Biomech.Contracts;
using Biomech.Contracts.Settings;
using Biomech.Contracts.V1;
using Biomech.Contracts.Vocabulary;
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

        public bool TakesTwoLevels =>
            comparison.Test is not (TestKind.Describe or TestKind.Friedman or TestKind.KruskalWallis or TestKind.Reliability);

        /// <summary>Whether single repetitions are told apart, so that another measure is read from the same one.</summary>
        public bool IsByRepetition =>
            comparison.UnitOfAnalysis.Concat(comparison.By).Concat(comparison.Where.Keys).Contains(Columns.Repetition.Name);

        /// <summary>The columns that the test itself reads.</summary>
        /// <exception cref="BadInputException">The comparison lacks something that its test needs.</exception>
        public List<string> TestedColumns()
        {
            var formula = comparison.IsModel && comparison.Formula != "" ? Formula.Parse(comparison.Formula) : null;
            List<string> variables = formula is null ? [] : [formula.Response, .. formula.Predictors];
            if (comparison.IsCorrelation)
            {
                variables.Add(comparison.Against);
            }

            var problem = comparison switch
            {
                { IsModel: true, Formula: "" } => "needs a formula",
                { IsCorrelation: true, Against: "" } => "needs 'against', the other variable",
                { Test: TestKind.Lmm } when formula?.Random.Count == 0 => "needs a random intercept, such as (1|subject)",
                { Test: not TestKind.Lmm } when formula?.Random.Count > 0 => "takes no random intercept; use lmm",
                { Test: not TestKind.Anova } when formula?.Strata.Count > 0 => "takes no Error(); use anova",
                { Test: not TestKind.Lmm } when formula?.Terms.Count == 0 => "needs a predictor",
                { Test: TestKind.Logistic } when formula is { HasIntercept: false } or { IsResponseLogged: true } =>
                    "needs an intercept, and a plain column before ~",
                { HasChange: true, Change: { From: "" } or { To: "" } } => "needs both 'from' and 'to' for a change",
                { HasChange: false } when variables.Exists(BaselineOf.Is) => "needs a 'change' for baseline() to refer to",
                { IsOfCurves: true, HasChange: true } or { IsOfCurves: true, Aggregate: not Aggregate.Mean }
                    or { IsOfCurves: true, Transform: not ValueTransform.None } => "takes no change, aggregate or transform",
                { Test: TestKind.Trial, Factor: "" } => "needs a 'factor', the column of the groups",
                { Test: TestKind.Trial, HasChange: true } => "takes no change, since it adjusts for the baseline value",
                { Test: TestKind.Responders, HasChange: false } => "needs a 'change', such as {factor: time, from: pre, to: post}",
                { Test: TestKind.Responders } when comparison.HasMinChange == (comparison.MinChangeFrom != "") =>
                    "needs either 'min_change' or 'min_change_from'",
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

            if (comparison.Test == TestKind.Trial)
            {
                columns.AddRange([comparison.Visit, .. comparison.Covariates]);
            }

            if (comparison.HasChange)
            {
                columns.Add(comparison.Change.Factor);
            }

            return [.. columns, .. variables.Select(BaselineOf.Column)];
        }
    }
}
