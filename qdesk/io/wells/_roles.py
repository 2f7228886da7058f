"""What a curve measures, told from its mnemonic or its description."""

import re
from enum import StrEnum
from typing import Literal


class Role(StrEnum):
    """What a curve measures. The values are saved, and printed by commands."""

    DEPTH = "depth"
    TVD = "tvd"
    SUBSEA_DEPTH = "subsea-depth"
    TWO_WAY_TIME = "two-way-time"
    GAMMA_RAY = "gamma-ray"
    VP = "vp"
    VS = "vs"
    DENSITY = "density"
    POROSITY = "porosity"
    NEUTRON_POROSITY = "neutron-porosity"
    SHALE_VOLUME = "shale-volume"
    WATER_SATURATION = "water-saturation"
    DEEP_RESISTIVITY = "deep-resistivity"
    PERMEABILITY = "permeability"
    CALIPER = "caliper"
    TEMPERATURE = "temperature"


# Within a role, the most trusted first.
_MNEMONICS = {
    Role.DEPTH: "MD DEPTHMD DEPT DEPTH DEP MDEPTH TDEP MDKB MDRT MDRKB MEASUREDDEPTH DPTH AHD DMEA "
    "PROF PROFONDEUR PROFUNDIDAD TIEFE TEUFE DYBDE",
    Role.TVD: "TVD DEPTHTVD TVDKB TVDRT TVDRKB TVDBRT TVDDF DVER",
    Role.SUBSEA_DEPTH: "TVDSS DEPTHTVDSS DEPTHSS SSTVD TVDMSL TVDSD TVSS SUBSEA",
    Role.TWO_WAY_TIME: "TWT TWTT TWOWAYTIME OWT OWTT ONEWAYTIME TIME",
    Role.GAMMA_RAY: "GR GRC ECGR HGR EHGR SGR HSGR GRD GRS GRN GRR GRM GRAM GRAX GRGC GRDE GRCO "
    "GAM GAMM GAMN GAMMA GAMMARAY NGR CGR HCGR GK ГК",
    Role.VP: "VP DTCO DTC DT DTP DT4P DTCOMP AC ACC BATC DTLN DTLF DTL DT24 DT35 DTCM DTCR DTRP "
    "DTTP SON SONIC PSONIC DELT DELTAT PVEL VELP VEL VELOCITY PWAVE PVELOCITY VCOMP SLOWNESS",
    Role.VS: "VS DTSM DTS DT4S DTSH DTSHEAR ACS DTSD DTRS DTTS DTSF DTSX DTSY DTSXX DTSYY SSONIC "
    "SVEL VELS SWAVE SVELOCITY VSHEAR SHEAR",
    Role.DENSITY: "RHOB RHOZ RHO DEN DENS DENSITY ZDEN ZDNC DENB DENC RHOC RHO8 ROBB SBD2 SBD BDCM "
    "BDCFM ALCDLC HDEN BDEN BULKDENSITY",
    Role.POROSITY: "PHIT PHI POR PORO POROSITY PORT TPOR PHIE PORE EPOR PIGE PIGN PHIF PHITC PHIEC "
    "PHND PHIND PHIX PXND TCMR MPHI PHID DPHI DPHZ DPOR PORD CPOR PHIS SPHI SPOR",
    Role.NEUTRON_POROSITY: "NPHI TNPH NPOR HTNP HNPO NPHISS NPHILS NPSS NPLS NPRL NPRS NEU NEUT "
    "NEUTRON PHIN CNC CNCF CN CNL CNPOR APLC APSC TNPL TNPS BPHI SNP PORN",
    Role.SHALE_VOLUME: "VSH VSHALE VCL VCLAY VSHL VSHGR VCLGR VWCL VCLD SHALE CLAY SHALEVOLUME",
    Role.WATER_SATURATION: "SW SWT SWE SUWI SWA SWARCH SWC WATERSATURATION",
    Role.DEEP_RESISTIVITY: "RT RD RDEP RDEEP RESD RESDEEP ILD LLD RILD RLLD HLLD HDRS IDPH RLA5 "
    "AT90 AHT90 AF90 AO90 AHF90 AHO90 RT90 M2R9 M2RX HRID DRES P40H A40H RPCEHM RES RESISTIVITY",
    Role.PERMEABILITY: "PERM PERMEABILITY KLOGH KINT KTIM KSDR KH KAIR PERMH PERMX KLOG CKHL CKHG",
    Role.CALIPER: "CALI CAL HCAL CALIPER CALD CALS CALX CALY CALR HDAR C13 C24 UCAV",
    Role.TEMPERATURE: "TEMP TEMPERATURE FTEMP FTEM GTEM TEM WTEP MTEM",
}
_KNOWN = {
    mnemonic: (role, rank)
    for role, mnemonics in _MNEMONICS.items()
    for rank, mnemonic in enumerate(mnemonics.split())
}
_MOST_WORDS = 8
_BY_SUFFIX, _SUPERSEDED, _BY_DESCRIPTION = 100, 200, 300

# Words after a mnemonic that make it another quantity: DT_MA, RHO_FL, VP_VS, GR_FLAG.
_OTHER_SUFFIX = re.compile(
    "MAT?|MATRIX|MIN|MAX|GRAIN|FL?|FLUID|W|WATER|BRINE|OIL|GAS|HC|MUD|DRY|SH|SHALE|CL|CLAY|VS|RATIO"
    "|FLA?G|QC|ERR|ERROR|UNC|ST?D|DIFF|DRIFT|IRR|XO|ST|STONELEY|RMS|AV[GE]|AVERAGE|SHAL|SHALLOW"
    "|MED|MEDIUM|MICRO|CUTOFF"
)
_OLD_SUFFIX = re.compile("OLD|RAW|ORIG|ORIGINAL|UNCORR|REPEAT|RPT|SYN|SYNTH|PRED")

# The first match decides, so the particular comes before the general.
_DESCRIPTIONS: tuple[tuple[str, Role | None], ...] = (
    (
        r"correction|delta rho|ratio|matrix|grain|fluid|mud|flag|quality|stoneley|impedance|flushed"
        r"|irreducible|uncertain|error|modulus|count|rms|average|tool|standoff|invaded|water res"
        r"|\bbin\b|bound|secondary|differential|amplitude|gradient|ultrasonic",
        None,
    ),
    (r"cali[pb]er|hole diameter", Role.CALIPER),
    (r"neutron.*poros|poros.*neutron", Role.NEUTRON_POROSITY),
    (r"porosity", Role.POROSITY),
    (r"gamma[ -]?ray", Role.GAMMA_RAY),
    (r"(shear|s[- ]wave).*(slowness|sonic|velocity|transit|delta)|(delta|sonic).*shear", Role.VS),
    (r"sonic|compressional|p[- ]wave (velocity|slowness)|transit time", Role.VP),
    (r"density", Role.DENSITY),
    (r"(shale|clay) (volume|fraction|content)|volume of (shale|clay)", Role.SHALE_VOLUME),
    (r"water saturation", Role.WATER_SATURATION),
    (r"(deep|true).*(resistivity|induction|laterolog)|resistivity.*deep", Role.DEEP_RESISTIVITY),
    (r"permeability", Role.PERMEABILITY),
    (r"temperature", Role.TEMPERATURE),
    (r"(two|one)[- ]way", Role.TWO_WAY_TIME),
    (r"true vertical", Role.TVD),
    (r"measured depth|along hole", Role.DEPTH),
)
_ITS_SOURCES = re.compile(r"\b(from|using|based on)\b.*")
_FROM_SEA_LEVEL = re.compile(r"sub[- ]?sea|sea level|\b(msl|ss|srd)\b")
_NOT_DEEP = re.compile(r"^(?!.*deep).*(shallow|medium|micro|flushed)")
_GAS_SATURATION = {"SG", "SGT", "SGE", "SGAS", "GASSAT", "GASSATURATION"}
_OIL_SATURATION = {"SO", "SOT", "SOE", "SOIL", "OILSAT", "OILSATURATION"}
_NOT_IN_PLACE = re.compile(r"gravity|stand.?off|residual|critical|flushed|invaded|move?able")
_SHEAR = re.compile(r"shear|\bs[- _]wave")


def find_role(name: str, description: str = "") -> Role | None:
    """What a curve's name, or failing that its description, says that it measures."""
    text = re.sub(r"[\s_]+", " ", f"{name} {description}".lower()[:200])
    if known := _by_mnemonic(name):
        role: Role | None = known[0]
    elif _words(name)[0] in _KNOWN and any(map(_OTHER_SUFFIX.fullmatch, _words(name)[1:])):
        role = None
    else:
        subject = _ITS_SOURCES.sub("", text)
        role = next((role for pattern, role in _DESCRIPTIONS if re.search(pattern, subject)), None)
    if role is Role.DEEP_RESISTIVITY and _NOT_DEEP.search(text):
        return None
    if role is Role.TVD and _FROM_SEA_LEVEL.search(text):
        return Role.SUBSEA_DEPTH
    return Role.VS if role is Role.VP and _SHEAR.search(text) and "compr" not in text else role


def saturating_fluid(name: str, description: str = "") -> Literal["gas", "oil"] | None:
    """The hydrocarbon whose saturation a curve's name says that it is. No role stands for that."""
    stem = re.sub(r"(?<=\D\D)\d$", "", "".join(_words(name)))
    if _NOT_IN_PLACE.search(description.lower()):
        return None
    return "gas" if stem in _GAS_SATURATION else "oil" if stem in _OIL_SATURATION else None


def has_mnemonic(name: str) -> bool:
    """Whether a curve's name alone gives its role."""
    return _by_mnemonic(name) is not None


def preference(name: str) -> int:
    """Ranks the curves that share a role: the lowest is the most trusted."""
    known = _by_mnemonic(name)
    return known[1] if known else _BY_DESCRIPTION


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.upper()) or [""]


def _by_mnemonic(name: str) -> tuple[Role, int] | None:
    words = _words(name)[:_MOST_WORDS]
    for count in range(len(words), 0, -1):
        stem, suffixes = "".join(words[:count]), words[count:]
        known = _KNOWN.get(stem) or _KNOWN.get(re.sub(r"(?<=\D\D)\d$", "", stem))
        if known and not any(map(_OTHER_SUFFIX.fullmatch, suffixes)):
            role, rank = known
            if any(map(_OLD_SUFFIX.fullmatch, suffixes)):
                return role, rank + _SUPERSEDED
            return role, rank + _BY_SUFFIX * (bool(suffixes) or stem not in _KNOWN)
    return None
