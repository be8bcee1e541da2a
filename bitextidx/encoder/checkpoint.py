"""A BERT-like model's settings and weights, under one set of names whatever its family."""

from __future__ import annotations

import json
import re
from pathlib import Path

import numpy as np

from bitextidx.arrays import Floats, Int32s
from bitextidx.errors import InputError, import_extra

_ROBERTAS = ("roberta", "xlm-roberta", "camembert")
_FAMILIES = ("bert", "distilbert", *_ROBERTAS)
_PREFIX = re.compile(r"^(bert|roberta|distilbert)\.")
_BERT_NAMES = {
    ".gamma": ".weight",
    ".beta": ".bias",
    # DistilBERT's
    "transformer.": "encoder.",
    "q_lin": "self.query",
    "k_lin": "self.key",
    "v_lin": "self.value",
    "out_lin": "output.dense",
    "sa_layer_norm": "attention.output.LayerNorm",
    "ffn.lin1": "intermediate.dense",
    "ffn.lin2": "output.dense",
    "output_layer_norm": "output.LayerNorm",
}
_SUBWORDS = "embeddings.word_embeddings.weight"
_SEGMENT_TYPES = "embeddings.token_type_embeddings.weight"


class Checkpoint:
    """The weights are read from their file as they are asked for."""

    def __init__(self, config: Path, weights: Path) -> None:
        safetensors = import_extra("safetensors", "encoder")
        self._path = weights
        try:
            self._file = safetensors.safe_open(weights, "np")
        except (OSError, safetensors.SafetensorError) as error:
            raise InputError(f"{weights}: the weights cannot be read ({error})") from error
        self._names = {_bert_name(name): name for name in self._file.keys()}  # noqa: SIM118
        try:
            settings = json.loads(config.read_bytes())
            family = settings["model_type"]
            _check_supported(config, settings)
            self.depth = int(settings.get("n_layers") or settings["num_hidden_layers"])
            self.heads = int(settings.get("n_heads") or settings["num_attention_heads"])
            self.epsilon = float(settings.get("layer_norm_eps", 1e-12))
            self.is_language_model = "MaskedLM" in str(settings.get("architectures"))
            first = int(settings.get("pad_token_id", 1)) + 1 if family in _ROBERTAS else 0
        except (OSError, ValueError, KeyError, TypeError) as error:
            raise InputError(f"{config}: these are not a model's settings ({error!r})") from error
        self.positions = self["embeddings.position_embeddings.weight"][first:]
        """What is added to the embedding of the subword at each place."""
        if _SEGMENT_TYPES in self._names:
            self.positions = self.positions + self[_SEGMENT_TYPES][0]
        self.width: int = self.positions.shape[1]

    def __getitem__(self, name: str) -> Floats:
        """A tensor, by the name that BERT gives it."""
        try:
            return np.asarray(self._file.get_tensor(self._stored(name)), np.float32)
        except TypeError as error:
            raise InputError(f"{self._path}: save the weights as float32 or float16") from error

    def embeddings(self, subwords: Int32s) -> Floats:
        """A row for each of the `subwords`. The whole table would be most of a model's memory."""
        table = self._file.get_slice(self._stored(_SUBWORDS))
        if subwords.max() >= table.get_shape()[0]:
            raise InputError(f"{self._path}: the tokenizer beside it belongs to another model")
        return np.concatenate([table[n : n + 1] for n in subwords.tolist()], dtype=np.float32)

    def _stored(self, name: str) -> str:
        if name not in self._names:
            raise InputError(f"{self._path}: {name} is missing, so this is no BERT-like model")
        return str(self._names[name])


def _check_supported(config: Path, settings: dict[str, object]) -> None:
    activation = settings.get("hidden_act") or settings.get("activation", "gelu")
    positions = settings.get("position_embedding_type", "absolute")
    if settings["model_type"] not in _FAMILIES or (activation, positions) != ("gelu", "absolute"):
        raise InputError(
            f"{config}: this is a {settings['model_type']} model with {activation} and {positions} "
            f"positions. Give one of {', '.join(_FAMILIES)}, with gelu and absolute positions."
        )


def _bert_name(name: str) -> str:
    name = _PREFIX.sub("", name)
    for theirs, ours in _BERT_NAMES.items():
        name = name.replace(theirs, ours)
    return name
