# Every command, without the embedded Temporal server.

FROM golang:1.26.8-alpine3.23 AS build
WORKDIR /src
COPY . .
ARG VERSION=unreleased
RUN --mount=type=cache,target=/go/pkg/mod --mount=type=cache,target=/root/.cache/go-build \
    CGO_ENABLED=0 go build -trimpath -tags nosandbox \
    -ldflags="-s -w -X main.version=${VERSION}" -o /dohovir ./cmd/dohovir

# Alpine has the public CA list, and a wget for health checks.
FROM alpine:3.23.4
RUN apk add --no-cache tzdata \
    && addgroup -g 10001 dohovir \
    && adduser -D -H -u 10001 -G dohovir dohovir \
    && install -d -o dohovir -g dohovir -m 0700 /var/lib/dohovir/media /var/lib/dohovir/trust /var/lib/dohovir/sandbox
COPY --from=build /dohovir /usr/local/bin/dohovir
USER 10001:10001
ENV DOHOVIR_LISTEN=0.0.0.0:4000 DOHOVIR_OPS_LISTEN=0.0.0.0:9090
EXPOSE 4000 9090
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["wget", "-q", "-O", "/dev/null", "http://127.0.0.1:9090/readyz"]
ENTRYPOINT ["dohovir"]
CMD ["serve"]
