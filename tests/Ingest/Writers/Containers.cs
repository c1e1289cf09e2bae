using PureHDF;
using static PhaseFit.Ingest.Tests.Writers.Bytes;

namespace PhaseFit.Ingest.Tests.Writers;

/// <summary>Writes small NumPy, MAT, HDF5 and Excel files.</summary>
internal static class Containers
{
    public static byte[] Npy(string type, string shape, byte[] data, bool fortran = false)
    {
        byte[] header = Utf8($"{{'descr': {type}, 'fortran_order': {fortran}, 'shape': ({shape}), }}\n");
        return [0x93, .. "NUMPY"u8, 1, 0, .. Of((short)header.Length), .. header, .. data];
    }

    public static byte[] Npy(params double[] values) => Npy("'<f8'", values.Length == 1 ? "" : $"{values.Length},", Of(values));

    public static byte[] Mat(params byte[][] variables) =>
        [.. Utf8("MATLAB 5.0 MAT-file".PadRight(124)), 0, 1, .. "IM"u8, .. Concat(variables)];

    public static byte[] MatVector(string name, params double[] values) =>
        MatArray(name, 6, [values.Length, 1], MatElement(9, Of(values)));

    public static byte[] MatArray(string name, int flags, int[] dimensions, params byte[][] parts) =>
        MatElement(14, Concat([MatElement(6, Of(flags, 0)), MatElement(5, Of(dimensions)), MatElement(1, Utf8(name)), .. parts]));

    public static byte[] MatStruct(string name, params (string Field, byte[] Value)[] fields) => MatArray(name, 2, [1, 1],
    [
        MatElement(5, Of(8)), MatElement(1, Utf8(string.Concat(fields.Select(field => field.Field.PadRight(8, '\0'))))),
        .. fields.Select(field => field.Value),
    ]);

    public static byte[] MatElement(int type, byte[] data) => data.Length is > 0 and <= 4
        ? [.. Of((short)type, (short)data.Length), .. new byte[4].Put(0, data)]
        : [.. Of(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    public static byte[] MatCompressed(byte[] variable) => [.. Of(15, Zlib(variable).Length), .. Zlib(variable)];

    public static byte[] Mat4(string name, params double[] values) =>
        [.. Of(0, values.Length, 1, 0, name.Length + 1), .. Utf8(name + "\0"), .. Of(values)];

    public static byte[] H5(H5File file)
    {
        using var stream = new MemoryStream();
        file.Write(stream);
        return stream.ToArray();
    }

    /// <summary>A sheet is given as lines of cells parted by bars. A cell that starts with a letter is text.</summary>
    public static byte[] Xlsx(params (string Name, string Rows)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Package = "xmlns='http://schemas.openxmlformats.org/package/2006/relationships'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string list = Join(sheets, (sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>");
        string parts = Join(sheets, (_, i) => $"<Relationship Id='r{i}' Type='{Links}/worksheet' Target='worksheets/{i}.xml'/>");
        return Zip(
        [
            ("xl/workbook.xml", Utf8($"<workbook {Main} xmlns:r='{Links}'><sheets>{list}</sheets></workbook>")),
            ("xl/_rels/workbook.xml.rels", Utf8($"<Relationships {Package}>{parts}</Relationships>")),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/{i}.xml",
                Utf8($"<worksheet {Main}><sheetData>{Join(sheet.Rows.Split('\n'), Row)}</sheetData></worksheet>"))),
        ]);

        static string Join<T>(T[] items, Func<T, int, string> write) => string.Concat(items.Select(write));

        static string Row(string line, int row) => $"<row r='{row + 1}'>" + Join(line.Split('|'), (cell, column) =>
            cell == "" ? ""
            : char.IsLetter(cell[0]) ? $"<c r='{(char)('A' + column)}{row + 1}' t='inlineStr'><is><t>{cell}</t></is></c>"
            : $"<c r='{(char)('A' + column)}{row + 1}'><v>{cell}</v></c>") + "</row>";
    }
}
