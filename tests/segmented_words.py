"""A little Dutch for the tests of the memory method."""

from fstrules.formats.segmentation import Segmentation, read_analysis

ANALYSES = """
abnormaliteiten abnormaal[A]+iteit[N_A*]+en[m]
normaliteit normaal[A]+iteit[N_A*]
normaal normaal[A]
kwart kwart[N]
kwarts kwarts[N]
kwartslag kwart[N]+slag[N]
kwartslaag kwarts[N]+laag[N]
slag slag[N]
slagen slag[N]+en[m]
lagen laag[N]+en[m]
verflagen verf[N]+laag[N]+en[m]
verflaag verf[N]+laag[N]
veldslagen veld[N]+slag[N]+en[m]
velden veld[N]+en[m]
huizen huis[N]+en[m]
muizen muis[N]+en[m]
luizen luis[N]+en[m]
boeken boek[N]+en[m]
hoeken hoek[N]+en[m]
werk werk[V]
werken werk[V]+en[i]
stoppen stop[V]+en[i]
vergroten ver[V_*A]+groot[A]+en[i]
bakken bak[N/V]+en[i/m]
"""
WORDS = [
    Segmentation(word, read_analysis(analysis))
    for word, analysis in map(str.split, ANALYSES.strip().split("\n"))
]
TABLE = "".join(f"{entry}\n" for entry in WORDS)
