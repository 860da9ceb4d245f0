using System.Text;
using System.Text.RegularExpressions;
using PdfSharp.Pdf;

namespace Biomech.Report.Pdf;

/// <summary>Saves a document without the clock readings and random ids that PDFsharp puts in, since outputs are stored by hash.</summary>
internal static partial class ReproduciblePdf
{
    [GeneratedRegex(@"(?<=/(BaseFont|FontName) ?/)[A-Z]{6}(?=\+)")]
    private static partial Regex FontTag { get; }

    [GeneratedRegex(@"(?<=/ID ?\[)[^\]]*")]
    private static partial Regex FileIds { get; }

    [GeneratedRegex(@"<(xmp:\w+Date|xmpMM:\w+ID)>[^<]*</\1>|/CreationDate ?\(D:[^)]*\)")]
    private static partial Regex Stamp { get; }

    public static byte[] Save(PdfDocument document)
    {
        document.Info.CreationDate = DateTime.UnixEpoch;
        document.Options.CompressContentStreams = true;
        document.Options.FlateEncodeMode = PdfFlateEncodeMode.BestSpeed;
        using var saved = new MemoryStream();
        document.Save(saved);

        // Each replacement is as long as what it replaces, which keeps the file's table of offsets true.
        var text = Encoding.Latin1.GetString(saved.ToArray());
        text = Stamp.Replace(FontTag.Replace(text, "BIOMEC"), stamp => new string(' ', stamp.Length));
        var ids = FileIds.Matches(text)[^1];
        text = text.Remove(ids.Index, ids.Length);
        var id = Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(Encoding.Latin1.GetBytes(text)))[..32];
        return Encoding.Latin1.GetBytes(text.Insert(ids.Index, $"<{id}><{id}>"));
    }
}
