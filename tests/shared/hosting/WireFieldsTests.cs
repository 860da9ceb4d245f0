using Biomech.Contracts.V1;
using CsCheck;
using Google.Protobuf;

namespace Biomech.Hosting.Tests;

public sealed class WireFieldsTests
{
    // The lengths reach past one, two and three bytes of varint.
    private static readonly int[] Lengths = [0, 1, 127, 128, 20_000];
    private static readonly Gen<string[]> Texts = Gen.Int[0, 4].Select(index => new string('x', Lengths[index])).Array[0, 3];

    [Fact]
    public void Parts_OfAMessage_AreThoseOfTheParsedWhole() => Gen.Select(Texts, Texts, Texts).Sample(
        (warnings, methods, cells) =>
        {
            var tables = methods.Select(name => new Table(name, cells) { Rows = { cells.Select(cell => Table.RowOf([cell, 1.5])) } });
            var whole = new StepOutput { Warnings = { warnings }, Methods = { methods }, Tables = { tables } };
            var bytes = whole.ToByteArray();

            var rows = WireFields.Values(bytes, StepOutput.TablesFieldNumber)
                .SelectMany(table => WireFields.Each(table, Table.RowsFieldNumber, Row.Parser));

            Assert.Equal(whole.Tables.SelectMany(table => table.Rows), rows);
            Assert.Equal(new StepOutput { Methods = { methods } }, WireFields.Parse<StepOutput>(bytes, StepOutput.MethodsFieldNumber));
        },
        seed: "0000000000000",
        iter: 50,
        threads: 1);
}
