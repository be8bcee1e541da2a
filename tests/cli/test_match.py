SENTENCE = "The Council has rejected the zebra."


def test_the_best_match_comes_first_with_the_differing_words_marked(run, sample_index):
    assert run("match", SENTENCE, "-i", sample_index, "-n", 1).stdout.splitlines() == [
        "84%  pair 11  sample.en",
        "  query  The Council has rejected the [zebra].",
        "  en     The Council has rejected the [proposal].",
        "  es     El Consejo ha rechazado la [propuesta].",
    ]


def test_csv_has_a_row_for_each_match(run, sample_index):
    header, *rows = run("match", SENTENCE, "-i", sample_index, "-n", 2, "--csv").stdout.splitlines()
    assert header == "similarity,pair,origin,source,target,copies"
    assert len(rows) == 2


def test_no_match_exits_with_1_and_an_empty_sentence_with_2(run, sample_index):
    assert run("match", SENTENCE, "-i", sample_index, "--min-similarity", 90).exit_code == 1
    assert run("match", " ", "-i", sample_index).exit_code == 2
