"""Answers that carry a stored document, which is passed on without being parsed."""

import gzip

from fastapi import Response
from pydantic import BaseModel


def with_document(model: BaseModel, field: str, packed: bytes, status: int = 200) -> Response:
    parts = model.model_dump_json()[:-1].encode(), f',"{field}":'.encode(), gzip.decompress(packed), b"}"
    return Response(b"".join(parts), status, media_type="application/json")


def download(content: bytes, media_type: str, filename: str) -> Response:
    """`filename` is ours, never a user's."""
    disposition = "inline" if filename.endswith(".svg") else "attachment"
    return Response(
        content, media_type=media_type, headers={"Content-Disposition": f'{disposition}; filename="{filename}"'}
    )
