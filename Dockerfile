FROM node:22-bookworm-slim AS build
WORKDIR /app
# For pkcs11js, the one package that is compiled.
RUN apt-get update && apt-get install -y --no-install-recommends g++ make python3
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --no-fund && npm rebuild pkcs11js --nodedir=/usr/local
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:22-bookworm-slim
# With --build-arg LIBREOFFICE=true, the image converts DOCX, XLSX and ODT uploads.
ARG LIBREOFFICE=false
# Temporal's worker checks TLS certificates against the system's roots.
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates \
  && if [ "$LIBREOFFICE" = true ]; then apt-get install -y --no-install-recommends \
    libreoffice-writer-nogui libreoffice-calc-nogui \
    fonts-liberation fonts-crosextra-carlito fonts-crosextra-caladea fonts-noto-core; fi \
  && rm -rf /var/lib/apt/lists/* \
  && install -d -o node -g node /data/files
WORKDIR /app
COPY --from=build /app/package.json package.json
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/prisma/migrations prisma/migrations
COPY --from=build /app/dist dist
ENV NODE_ENV=production COUNTERSIGN_HOST=0.0.0.0 COUNTERSIGN_PORT=3000 COUNTERSIGN_FILES_DIR=/data/files
# The user "node", by number, which lets Kubernetes see that it is not root.
USER 1000:1000
VOLUME /data/files
EXPOSE 3000
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
