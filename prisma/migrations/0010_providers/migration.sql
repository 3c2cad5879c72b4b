CREATE TABLE "Provider" (
    "id" UUID NOT NULL,
    "organizationId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "url" TEXT NOT NULL,
    "auth" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Provider_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "Provider_organizationId_name_key" ON "Provider"("organizationId", "name");

CREATE TABLE "ProviderAuthorization" (
    "id" UUID NOT NULL,
    "secrets" BYTEA,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "taken" BOOLEAN NOT NULL DEFAULT false,
    "signed" TEXT,

    CONSTRAINT "ProviderAuthorization_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "ProviderAuthorization_expiresAt_idx" ON "ProviderAuthorization"("expiresAt");
