# This file has not been built: it was written without access to a container engine.
FROM docker.io/library/rust:1-bookworm AS build
COPY . /source
RUN cargo install --locked --path /source --root /protea

FROM docker.io/library/debian:bookworm-slim
LABEL org.opencontainers.image.title="Protea" org.opencontainers.image.licenses="BSD-3-Clause"
COPY --from=build /protea/bin/ /usr/local/bin/
COPY LICENSE /usr/share/doc/protea/LICENSE
CMD ["Protea", "--help"]
