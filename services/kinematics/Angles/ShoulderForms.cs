using Biomech.Contracts.V1;
using Biomech.Kinematics.Geometry;

namespace Biomech.Kinematics.Angles;

/// <summary>The form in which the shoulder's angles are taken, for each trial and each sample.</summary>
internal sealed record ShoulderForms(IReadOnlyList<(Trial Trial, ShoulderForm Form)> OfTrials, ShoulderForm[] OfSamples)
{
    /// <summary>The sine of 45°. Below that the forms hardly differ.</summary>
    private const double RaisedSideways = 0.71;

    /// <summary>
    /// The tangent of 33°: the arm stays that near the frontal plane. Reaching and drinking are then still sagittal.
    /// </summary>
    private const double MostForwardShare = 0.65;

    // From 53° sideways the sagittal form magnifies flexion badly, so an arm that stays within 44° forward is frontal too.
    private const double FarSideways = 0.8;
    private const double MostForward = 0.7;

    /// <param name="shoulder">The upper arm's rotation in the trunk.</param>
    public static ShoulderForms For(MovementRecording recording, Quat[] shoulder)
    {
        var grid = recording.Grid;
        var settings = recording.Settings;
        ShoulderForm FormOf(Trial trial)
        {
            // Calibration poses lie on the poles of the other forms.
            var asked = trial.IsCalibration ? ShoulderForm.OutOfPlane : settings.ShoulderForms.GetValueOrDefault(
                trial.Task, settings.ShoulderForm);
            return asked == ShoulderForm.Auto ? Suiting(shoulder[grid.RunOf(trial).Range]) : asked;
        }

        var trials = recording.Trials.Where(trial => trial.Task != MovementRecording.NeutralPoseEvent)
            .Select(trial => (Trial: trial, Form: FormOf(trial))).ToList();
        var samples = new ShoulderForm[grid.Length];
        Array.Fill(samples, settings.ShoulderForm == ShoulderForm.Auto ? ShoulderForm.Sagittal : settings.ShoulderForm);

        // Each sample takes the form of the nearest trial, so that no form changes during or just beside a movement.
        var reachedS = double.MinValue;
        foreach (var (trial, form) in trials)
        {
            samples.AsSpan(grid.IndexAt(Math.Min(trial.StartS, (reachedS + trial.StartS) / 2))).Fill(form);
            reachedS = trial.EndS;
        }

        // A trial keeps its form even around calibration items that lie inside it.
        trials.RemoveAll(formed => formed.Trial.IsCalibration);
        foreach (var (trial, form) in trials)
        {
            samples.AsSpan(grid.RunOf(trial).Range).Fill(form);
        }

        return new ShoulderForms(trials, samples);
    }

    private static ShoulderForm Suiting(Quat[] shoulder)
    {
        var arms = shoulder.Select(JointAngles.ArmOf).Where(arm => arm.IsFinite).DefaultIfEmpty().ToList();
        var sideways = arms.Max(arm => arm.Y);
        var forward = arms.Max(arm => Math.Abs(arm.X));
        var isMainlySideways = sideways > RaisedSideways && forward < MostForwardShare * sideways;
        var isFarSideways = sideways > FarSideways && forward < MostForward;
        return isMainlySideways || isFarSideways ? ShoulderForm.Frontal : ShoulderForm.Sagittal;
    }
}
