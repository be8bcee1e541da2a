"""What a user may well type by mistake loses nothing, and the answer says what happened."""

import json
import zipfile

import bitextidx
from tests.documents.files import EN, ES


def write_locales(folder):
    folder.mkdir()
    (folder / "en.json").write_text(json.dumps({"save": "Save the file", "open": "Open the file"}))
    (folder / "es.json").write_text(json.dumps({"save": "Guardar todo", "open": "Abrir todo"}))


def test_an_export_that_no_pair_passes_replaces_nothing(run, sample_index, tmp_path):
    (tmp_path / "all.tmx").write_text("whole")
    assert run("export", "-i", sample_index, "-o", "all.tmx", "--origin", "nosuch").exit_code == 1
    assert (tmp_path / "all.tmx").read_text() == "whole"


def test_a_filter_that_leaves_nothing_is_told_from_an_absent_word(run, sample_index):
    assert (
        "without the filters" in run("spot", "house", "-i", sample_index, "--since", "2020").stdout
    )
    assert "filters" not in run("spot", "zzz", "-i", sample_index, "--since", "2020").stdout


def test_a_minified_locale_file_is_no_pair_by_itself(run, tmp_path):
    write_locales(tmp_path / "locales")
    done = run("index", "locales/es.json", "--langs", "en,es")
    assert done.exit_code == 2
    assert "together with the file of another language" in done.stderr


def test_one_file_of_a_couple_stands_for_both(run, tmp_path):
    write_locales(tmp_path / "locales")
    run("index", "locales")
    (tmp_path / "locales/es.json").write_text(json.dumps({"save": "Salvar todo", "open": "Abrir"}))
    assert run("add", "--replace", "locales/es.json").exit_code == 0
    assert [p.target for p in bitextidx.open("locales.btx").pairs()] == ["Salvar todo", "Abrir"]
    assert run("remove", "locales/es.json").exit_code == 0
    assert len(bitextidx.open("locales.btx")) == 0


def test_the_companions_in_an_opus_zip_are_counted_without_a_warning(tmp_path):
    with zipfile.ZipFile(tmp_path / "en-es.txt.zip", "w") as archive:
        archive.writestr("Books.en-es.en", "\n".join(EN))
        archive.writestr("Books.en-es.es", "\n".join(ES))
        archive.writestr("Books.en-es.xml", "<?xml version='1.0'?><cesAlign></cesAlign>")
        archive.writestr("README", "This corpus is part of a collection.")
    summary = bitextidx.build(tmp_path / "en-es.txt.zip", tmp_path / "a.btx")
    assert (summary.warnings, sum(summary.skipped.values())) == ((), 2)
