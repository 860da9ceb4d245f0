namespace Biomech.Contracts.Vocabulary;

/// <summary>The works that terms are taken from.</summary>
public static class Sources
{
    /// <summary>A definition of our own, which the manual's method pages give.</summary>
    public const string Biomech = "Biomech Services";

    public const string BaileyLang2013 = "Bailey and Lang (2013)";
    public const string Bailey2015 = "Bailey et al. (2015)";
    public const string Balasubramanian2015 = "Balasubramanian et al. (2015)";
    public const string Balasubramanian2024 = "Balasubramanian (2024)";
    public const string BenjaminiHochberg1995 = "Benjamini and Hochberg (1995)";
    public const string Bhagubai2019 = "Bhagubai (2019)";
    public const string Cheung2005 = "Cheung et al. (2005)";
    public const string Cheung2012 = "Cheung et al. (2012)";
    public const string FalconerWinter1985 = "Falconer and Winter (1985)";
    public const string Frykberg2021 = "Frykberg et al. (2021)";
    public const string Getrouw = "Getrouw (MSc thesis)";
    public const string Halliday1995 = "Halliday et al. (1995)";
    public const string HodgesBui1996 = "Hodges and Bui (1996)";
    public const string Holm1979 = "Holm (1979)";
    public const string Hyvarinen1999 = "Hyvärinen (1999)";
    public const string LangCode2024 = "Lang's group (code of 2024)";
    public const string Merletti1990 = "Merletti et al. (1990)";
    public const string Neishabouri2022 = "Neishabouri et al. (2022)";
    public const string Pitman2015 = "Pitman (2015)";
    public const string Rozevink2023 = "Rozevink et al. (2023)";
    public const string Urra = "Urra (PhD thesis)";
    public const string Wu2005 = "Wu et al. (2005)";
}
