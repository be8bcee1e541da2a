import pytest

from bitextidx.errors import BitextError
from bitextidx.formats.readers.termbases.concepts import status_of
from tests.formats.readers.results import EN_DE, Result

TBX_2 = """<!DOCTYPE martif SYSTEM "TBXcoreStructV02.dtd"><martif type="TBX" xml:lang="en">
<text><body><termEntry id="c1">
<descripGrp><descrip type="subjectField">house</descrip></descripGrp>
<transacGrp><transac type="transactionType">origination</transac>
<transacNote type="responsibility">team</transacNote><date>2020-01-02</date></transacGrp>
<langSet xml:lang="de"><ntig><termGrp><term>Tür</term>
<termNote type="administrativeStatus">preferredTerm-admn-sts</termNote></termGrp></ntig>
<tig><term>Pforte</term><termNote type="normativeAuthorization">deprecatedTerm</termNote></tig>
</langSet><langSet xml:lang="en"><descrip type="definition">A way in.</descrip>
<tig><term>front
  <hi>door</hi></term></tig></langSet></termEntry></body></text></martif>"""

TBX_3 = """<tbx style="dct" xml:lang="en" xmlns="urn:iso:std:iso:30042:ed-2" xmlns:min="m">
<text><body><conceptEntry id="c1"><min:subjectField>house</min:subjectField>
<transacGrp><basic:transactionType>origination</basic:transactionType>
<basic:responsibility>team</basic:responsibility><date>2020-01-02</date></transacGrp>
<langSec xml:lang="en"><basic:definition>A way in.</basic:definition>
<termSec><term>front door</term></termSec></langSec><langSec xml:lang="de">
<termSec><term>Tür</term><min:administrativeStatus>preferredTerm-admn-sts</min:administrativeStatus>
</termSec><termSec><term>Pforte</term><min:usageStatus>notRecommended</min:usageStatus></termSec>
</langSec></conceptEntry></body></text></tbx>"""


@pytest.mark.parametrize("content", [TBX_2, TBX_3], ids=["2", "3"])
def test_every_term_pairs_and_keeps_its_status(save, content):
    result = Result(save("a.xml", content))
    assert (result.langs, result.pairs) == (
        EN_DE,
        [("front door", "Tür"), ("front door", "Pforte")],
    )
    assert result.field("target.status") == ["preferred", "deprecated"]
    assert result.meta[0] == {
        "id": "c1",
        "subjectField": "house",
        "created": "2020-01-02",
        "author": "team",
        "source.definition": "A way in.",
        "target.status": "preferred",
    }


def test_a_flag_that_forbids_outranks_a_status(save):
    flagged = TBX_2.replace("</termGrp>", '<termNote type="forbidden">true</termNote></termGrp>')
    assert Result(save("a.tbx", flagged)).field("target.status") == ["forbidden", "deprecated"]


@pytest.mark.parametrize(
    ("label", "status"),
    [("Do not use", "forbidden"), ("supersededTerm-admn-sts", "superseded"), (" New ", "New")],
)
def test_statuses_have_one_name_each(label, status):
    assert status_of(label) == status


def test_a_file_that_ends_early_is_refused(save):
    with pytest.raises(BitextError, match=r"a\.tbx, line \d+: the file ends before </martif>"):
        Result(save("a.tbx", TBX_2[:-30]))
