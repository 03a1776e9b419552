namespace Osp.Pddl.Syntax;

/// <summary>
/// Unicode's canonical compositions for small Latin, Greek and Cyrillic letters and for kana. <see cref="string.Normalize()"/>
/// does nothing in a process without ICU, and a name must mean the same in the compiler, the tool and any application.
/// </summary>
internal static class Accents
{
    /// <summary>The one character for a letter and a combining mark, if there is one.</summary>
    public static char? Compose(char letter, char mark)
    {
        var (plain, accented) = LettersThatTake(mark);
        return plain.IndexOf(letter) is >= 0 and int index ? accented[index] : null;
    }

    private static (string Plain, string Accented) LettersThatTake(char mark) => mark switch
    {
        '\u0300' => ("aeiouünеиēōwâăêôơưy", "àèìòùǜǹѐѝḕṑẁầằềồờừỳ"),
        '\u0301' => ("aeiouyclnrszügåæøϊαεηιϋουωгкçēïkmõōpũwâăêôơư", "áéíóúýćĺńŕśźǘǵǻǽǿΐάέήίΰόύώѓќḉḗḯḱḿṍṓṕṹẃấắếốớứ"),
        '\u0302' => ("aeioucghjswyzạẹọ", "âêîôûĉĝĥĵŝŵŷẑậệộ"),
        '\u0303' => ("anoiuvâăeêôơưy", "ãñõĩũṽẫẵẽễỗỡữỹ"),
        '\u0304' => ("aeiouüäȧæǫöõȯyиуgḷṛ", "āēīōūǖǟǡǣǭȫȭȱȳӣӯḡḹṝ"),
        '\u0306' => ("aegiouиужаеȩạ", "ăĕğĭŏŭйўӂӑӗḝặ"),
        '\u0307' => ("cegzaobdfhmnprsśšṣtwxyſ", "ċėġżȧȯḃḋḟḣṁṅṗṙṡṥṧṩṫẇẋẏẛ"),
        '\u0308' => ("aeiouyιυеіаәжзиоөэучыhõūwxt", "äëïöüÿϊϋёїӓӛӝӟӥӧӫӭӱӵӹḧṏṻẅẍẗ"),
        '\u0309' => ("aâăeêioôơuưy", "ảẩẳẻểỉỏổởủửỷ"),
        '\u030A' => ("auwy", "åůẘẙ"),
        '\u030B' => ("ouу", "őűӳ"),
        '\u030C' => ("cdelnrstzaiouügkʒjh", "čďěľňřšťžǎǐǒǔǚǧǩǯǰȟ"),
        '\u030F' => ("aeioruѵ", "ȁȅȉȍȑȕѷ"),
        '\u0311' => ("aeioru", "ȃȇȋȏȓȗ"),
        '\u031B' => ("ou", "ơư"),
        '\u0323' => ("bdhklmnrstvwzaeioơuưy", "ḅḍḥḳḷṃṇṛṣṭṿẉẓạẹịọợụựỵ"),
        '\u0324' => ("u", "ṳ"),
        '\u0325' => ("a", "ḁ"),
        '\u0326' => ("st", "șț"),
        '\u0327' => ("cgklnrstedh", "çģķļņŗşţȩḑḩ"),
        '\u0328' => ("aeiuo", "ąęįųǫ"),
        '\u032D' => ("delntu", "ḓḙḽṋṱṷ"),
        '\u032E' => ("h", "ḫ"),
        '\u0330' => ("eiu", "ḛḭṵ"),
        '\u0331' => ("bdklnrtzh", "ḇḏḵḻṉṟṯẕẖ"),
        '\u3099' => ("かきくけこさしすせそたちつてとはひふへほうカキクケコサシスセソタチツテトハヒフヘホウワヰヱヲ", "がぎぐげござじずぜぞだぢづでどばびぶべぼゔガギグゲゴザジズゼゾダヂヅデドバビブベボヴヷヸヹヺ"),
        '\u309A' => ("はひふへほハヒフヘホ", "ぱぴぷぺぽパピプペポ"),
        _ => ("", ""),
    };
}
