# Any two images will do if the first has Rust and a C compiler, and the second its C library or a later one.
ARG BUILD_IMAGE=docker.io/library/rust:1-bookworm
ARG BASE_IMAGE=docker.io/library/debian:bookworm-slim

FROM ${BUILD_IMAGE} AS build
COPY . /source
RUN cargo install --locked --path /source --root /protea

FROM ${BASE_IMAGE}
LABEL org.opencontainers.image.title="Protea" org.opencontainers.image.licenses="BSD-3-Clause"
COPY --from=build /protea/bin/ /usr/local/bin/
COPY LICENSE /usr/share/doc/protea/LICENSE
CMD ["Protea", "--help"]
