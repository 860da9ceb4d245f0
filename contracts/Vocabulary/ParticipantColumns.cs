namespace Biomech.Contracts.Vocabulary;

/// <summary>The facts and clinical scores of participant_scores.csv that have a fixed meaning.</summary>
public static class ParticipantColumns
{
    public static readonly Column Affected = new("affected", "Affected side")
    {
        Meaning = "The side of the body that the stroke affected.",
        Source = Sources.Biomech,
    };

    public static readonly Column Dominant = new("dominant", "Dominant side")
    {
        Meaning = "The side of the participant's dominant hand.",
        Source = Sources.Biomech,
    };

    public static readonly Column Cohort = new("cohort", "Cohort")
    {
        Meaning = "As the study gives it; else stroke for someone with an affected side, and healthy for anyone else.",
        Source = Sources.Biomech,
    };

    public static readonly Column Hemisphere = new("hemisphere", "Hemisphere")
    {
        Meaning = "The side of the brain opposite the affected arm.",
        Source = Sources.Biomech,
    };

    public static readonly Column DominantAffected = new("dominant_affected", "Dominant arm affected")
    {
        Meaning = "Yes if the affected arm is the dominant one.",
        Source = Sources.Biomech,
    };

    public static readonly Column FmaUe = new("fma_ue", "Fugl-Meyer upper extremity")
    {
        Meaning = "The arm's motor score, from 0 to 66. Higher is less impaired.",
        Source = Sources.Biomech,
    };

    public static readonly Column FmaArm = new("fma_arm", "Fugl-Meyer arm")
    {
        Meaning = "The subscore for shoulder, elbow and forearm, from 0 to 36.",
        Source = Sources.Biomech,
    };

    public static readonly Column FmaWrist = new("fma_wrist", "Fugl-Meyer wrist")
    {
        Meaning = "The subscore for the wrist, from 0 to 10.",
        Source = Sources.Biomech,
    };

    public static readonly Column FmaHand = new("fma_hand", "Fugl-Meyer hand")
    {
        Meaning = "The subscore for the hand, from 0 to 14.",
        Source = Sources.Biomech,
    };

    public static readonly Column FmaCoordination = new("fma_coordination", "Fugl-Meyer coordination")
    {
        Meaning = "The subscore for coordination and speed, from 0 to 6.",
        Source = Sources.Biomech,
    };

    public static readonly Column FmaUeNormalised = new("fma_ue_normalised", "Normalised Fugl-Meyer score")
    {
        Meaning = "The upper extremity score divided by 66.",
        Source = Sources.Biomech,
    };

    public static readonly Column Severity = new("severity", "Severity")
    {
        Meaning = "By the Fugl-Meyer score: severe up to 20, moderate up to 50, and mild above.",
        Source = Sources.Biomech,
    };

    public static readonly Column FimMotor = new("fim_motor", "FIM motor score")
    {
        Meaning = "The motor part of the Functional Independence Measure, from 13 to 91. Higher is more independent.",
        Source = Sources.Biomech,
    };

    public static readonly Column FimCognitive = new("fim_cognitive", "FIM cognitive score")
    {
        Meaning = "The cognitive part of the Functional Independence Measure, from 5 to 35.",
        Source = Sources.Biomech,
    };

    public static readonly Column FimTotal = new("fim_total", "FIM total")
    {
        Meaning = "The Functional Independence Measure, from 18 to 126.",
        Source = Sources.Biomech,
    };

    public static readonly Column FimMotorNormalised = new("fim_motor_normalised", "Normalised FIM motor score")
    {
        Meaning = "The motor score divided by 91.",
        Source = Sources.Biomech,
    };

    public static readonly Column EdinburghLeft = new("edinburgh_left", "Edinburgh ticks, left")
    {
        Meaning = "The ticks for the left hand in the Edinburgh handedness inventory.",
        Source = Sources.Biomech,
    };

    public static readonly Column EdinburghRight = new("edinburgh_right", "Edinburgh ticks, right")
    {
        Meaning = "The ticks for the right hand in the Edinburgh handedness inventory.",
        Source = Sources.Biomech,
    };

    public static readonly Column LateralityIndex = new("laterality_index", "Laterality index")
    {
        Meaning = "From -100, wholly left-handed, to 100, wholly right-handed.",
        Source = Sources.Biomech,
    };

    public static readonly Column Handedness = new("handedness", "Handedness")
    {
        Meaning = "By the laterality index: left below -28, right from 48, and mixed between.",
        Source = Sources.Biomech,
    };

    public static readonly Column HandednessDecile = new("handedness_decile", "Handedness decile")
    {
        Meaning = "The decile of the laterality index among left-handers (L) or right-handers (R), or middle.",
        Source = Sources.Biomech,
    };
}
