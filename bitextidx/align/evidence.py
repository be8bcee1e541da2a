from bitextidx.align.hmm.seed import SeedCorpus

model_of = SeedCorpus.of
