using Biomech.Kinematics.Geometry;
using Biomech.Numerics.Filters;

namespace Biomech.Kinematics.ArmUse;

/// <summary>Brings acceleration, sample by sample, to the 30 Hz at which activity counts are made.</summary>
internal abstract class CountResampler
{
    protected const int TargetHz = ActivityCounter.RateHz;

    /// <summary>Whether ActiGraph's devices offer this rate, so that ActiLife's own resampling is known.</summary>
    public static bool IsActiGraphRate(double rateHz) => rateHz is >= 30 and <= 100 && rateHz % 10 == 0;

    public static CountResampler For(double rateHz, ActivityCounter counter) =>
        IsActiGraphRate(rateHz) ? new AsActiLife((int)rateHz, counter) : new Interpolating(rateHz, counter);

    public abstract void Add(Vec3 accelerationG);

    /// <summary>Passes on what was waiting for later samples.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>Zeros between the samples, a first-order low-pass from rest, and every n-th value (Neishabouri et al. 2022).</summary>
    private sealed class AsActiLife : CountResampler
    {
        private readonly ActivityCounter _counter;
        private readonly int _up;
        private readonly int _down;
        private readonly double _gain;
        private readonly double _feedback;
        private Vec3 _lastInput;
        private Vec3 _lastOutput;
        private int _toSkip;

        public AsActiLife(int rateHz, ActivityCounter counter)
        {
            var common = (int)MathNet.Numerics.Euclid.GreatestCommonDivisor(TargetHz, rateHz);
            _counter = counter;
            _up = TargetHz / common;
            _down = rateHz / common;
            _gain = Math.PI / (Math.PI + (2 * _up)) * _up;
            _feedback = (Math.PI - (2 * _up)) / (Math.PI + (2 * _up));
        }

        public override void Add(Vec3 accelerationG)
        {
            for (var place = 0; place < _up; place++)
            {
                var input = place == 0 ? accelerationG : Vec3.Zero;
                _lastOutput = _up == 1 ? input : (_gain * (input + _lastInput)) - (_feedback * _lastOutput);
                _lastInput = input;
                if (_toSkip == 0)
                {
                    _counter.Add(_lastOutput);
                    _toSkip = _down;
                }

                _toSkip--;
            }
        }
    }

    /// <summary>A low-pass against aliasing, and a cubic through four samples. A line would shrink slowly sampled movement.</summary>
    private sealed class Interpolating(double rateHz, ActivityCounter counter) : CountResampler
    {
        // Our own choice: far above the counts' band, which ends near 2 Hz, and below half of 30 Hz.
        private const double CutoffHz = 10;
        private const int Order = 4;

        // The cubic holds between the second and third of its samples.
        private const int DelaySamples = 2;

        private readonly RunningBiquad[] _lowPass =
            rateHz > TargetHz ? [.. Butterworth.LowPass(Order, CutoffHz, rateHz).Select(section => new RunningBiquad(section))] : [];

        private readonly Vec3[] _recent = new Vec3[4];
        private long _received;
        private long _sent;

        public override void Add(Vec3 accelerationG)
        {
            if (_received == 0)
            {
                Array.Fill(_recent, accelerationG);
                foreach (var section in _lowPass)
                {
                    section.SettleAt(accelerationG);
                }
            }

            var filtered = accelerationG;
            foreach (var section in _lowPass)
            {
                filtered = section.Next(filtered);
            }

            Array.Copy(_recent, 1, _recent, 0, _recent.Length - 1);
            _recent[^1] = filtered;
            for (; NextShare < 1; _sent++)
            {
                counter.Add(CatmullRom(NextShare));
            }

            _received++;
        }

        public override void Finish()
        {
            var last = _recent[^1];
            for (var sample = 0; sample < DelaySamples; sample++)
            {
                Add(last);
            }
        }

        /// <summary>How far the next value to send lies from the second recent sample to the third.</summary>
        private double NextShare => (_sent * rateHz / TargetHz) - (_received - DelaySamples);

        private Vec3 CatmullRom(double share)
        {
            var startSlope = 0.5 * (_recent[2] - _recent[0]);
            var endSlope = 0.5 * (_recent[3] - _recent[1]);
            var rise = _recent[2] - _recent[1];
            var square = (3 * rise) - (2 * startSlope) - endSlope;
            var cube = startSlope + endSlope - (2 * rise);
            return _recent[1] + (share * (startSlope + (share * (square + (share * cube)))));
        }
    }
}
