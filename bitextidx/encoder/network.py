"""BERT's forward pass, built from a checkpoint and run by ONNX Runtime."""

from __future__ import annotations

import numpy as np

from bitextidx.arrays import Floats
from bitextidx.encoder.checkpoint import Checkpoint
from bitextidx.encoder.graph import OnnxGraph
from bitextidx.errors import import_extra

_LARGEST_WEIGHT = 63  # seven bits: with eight, AVX2's sums of two products overflow


class Network:
    """The first `depth` layers of a model. Many threads may call it at once.

    It takes one sentence at a time, so nothing is padded, and a sentence's vectors never depend on
    its company. If `quantized`, matrices are multiplied as bytes, which is twice as fast.
    """

    def __init__(self, checkpoint: Checkpoint, depth: int, *, quantized: bool = True) -> None:
        runtime = import_extra("onnxruntime", "encoder")
        runtime.disable_telemetry_events()
        options = runtime.SessionOptions()
        options.intra_op_num_threads = 1
        options.enable_mem_pattern = False  # it would keep a plan for each length of sentence
        graph = _Builder(checkpoint, quantized).layers(depth)
        self._session = runtime.InferenceSession(graph, options, ["CPUExecutionProvider"])
        self._positions = checkpoint.positions

    def __call__(self, embeddings: Floats) -> list[Floats]:
        """Each layer's vectors for one sentence, given the embeddings of its subwords."""
        inputs = {OnnxGraph.INPUT: embeddings + self._positions[: len(embeddings)]}
        return list(self._session.run(None, inputs))


class _Builder:
    def __init__(self, checkpoint: Checkpoint, quantized: bool) -> None:
        self._weights, self._quantized, self._graph = checkpoint, quantized, OnnxGraph()

    def layers(self, depth: int) -> bytes:
        add = self._graph.add
        states = [self._normalized(OnnxGraph.INPUT, "embeddings")]
        for layer in (f"encoder.layer.{number}" for number in range(depth)):
            state = self._attention(states[-1], f"{layer}.attention.self")
            state = self._residual(state, states[-1], f"{layer}.attention.output")
            inner = add("com.microsoft.Gelu", self._dense(state, f"{layer}.intermediate.dense"))
            states.append(self._residual(inner, state, f"{layer}.output"))
        return self._graph.serialized(states[1:])

    def _attention(self, state: str, name: str) -> str:
        add, heads, width = self._graph.add, self._weights.heads, self._weights.width

        def by_head(part: str, order: list[int], scale: float = 1) -> str:
            projected = self._dense(state, f"{name}.{part}", scale)
            split = add("Reshape", projected, np.array([0, heads, -1], np.int64))
            return add("Transpose", split, perm=order)

        queries = by_head("query", [1, 0, 2], (width // heads) ** -0.5)
        weights = add("Softmax", add("MatMul", queries, by_head("key", [1, 2, 0])))
        mixed = add(
            "Transpose", add("MatMul", weights, by_head("value", [1, 0, 2])), perm=[1, 0, 2]
        )
        return add("Reshape", mixed, np.array([0, width], np.int64))

    def _residual(self, state: str, skipped: str, name: str) -> str:
        total = self._graph.add("Add", self._dense(state, f"{name}.dense"), skipped)
        return self._normalized(total, name)

    def _normalized(self, state: str, name: str) -> str:
        scale, bias = (self._weights[f"{name}.LayerNorm.{part}"] for part in ("weight", "bias"))
        epsilon = self._weights.epsilon
        return self._graph.add("LayerNormalization", state, scale, bias, epsilon=epsilon)

    def _dense(self, state: str, name: str, scale: float = 1) -> str:
        matrix, bias = (self._weights[f"{name}.{part}"].T * scale for part in ("weight", "bias"))
        if not self._quantized:
            return self._graph.add("Gemm", state, matrix, bias)
        steps = np.maximum(abs(matrix).max(axis=0), np.finfo(np.float32).eps) / _LARGEST_WEIGHT
        rounded = np.round(matrix / steps).astype(np.int8)
        return self._graph.add(
            "com.microsoft.DynamicQuantizeMatMul", state, rounded, steps, "", bias
        )
