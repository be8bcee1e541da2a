"""A route whose parameters are one model, which is validated in one call.

FastAPI goes through a model's fields one by one in Python, which takes as long as a light query.
"""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from typing import Any, get_origin, get_type_hints

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.routing import APIRoute
from pydantic import ValidationError


class ModelRoute(APIRoute):
    """For an endpoint that takes `request` and `asked`, and returns a `Response`."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        model = get_type_hints(self.endpoint)["asked"]
        fields = model.model_fields.items()
        repeatable = [name for name, field in fields if get_origin(field.annotation) is tuple]

        async def handle(request: Request) -> Response:
            given = request.query_params
            lists = {name: given.getlist(name) for name in repeatable if name in given}
            try:
                asked = model.model_validate({**given, **lists})
            except ValidationError as error:
                errors = [{**each, "loc": ("query", *each["loc"])} for each in error.errors()]
                raise RequestValidationError(errors) from None
            response: Response = await self.endpoint(request, asked)
            return response

        return handle
