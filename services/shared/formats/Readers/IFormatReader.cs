using Biomech.Contracts;

namespace Biomech.Formats.Readers;

internal interface IFormatReader
{
    bool Recognises(FileProbe file);

    /// <exception cref="BadInputException">The file is ambiguous, or over a limit.</exception>
    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    FileContent Read(FileProbe file);
}
