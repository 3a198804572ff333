# From the top of the checkout: docker build -f deploy/Dockerfile -t rejig .
FROM debian:12 AS build
COPY . /rejig
RUN /rejig/run package

FROM debian:12-slim
COPY --from=build /rejig/build/rejig_*.deb /tmp/
RUN apt-get update && apt-get install -y --no-install-recommends /tmp/rejig_*.deb curl \
    && rm -rf /tmp/*.deb /var/lib/apt/lists/*
USER rejig
ENV REJIGD_DATA=/var/lib/rejig REJIGD_GRPC=0.0.0.0:50051 REJIGD_HTTP=0.0.0.0:8080 REJIGD_LOG_FORMAT=json
VOLUME /var/lib/rejig
EXPOSE 50051 8080
HEALTHCHECK CMD ["curl", "--fail", "--silent", "http://localhost:8080/healthz"]
ENTRYPOINT ["rejigd"]
