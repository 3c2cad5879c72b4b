CREATE TABLE "Platform" (
    "organizationId" UUID NOT NULL PRIMARY KEY
);

CREATE TABLE "SubAccount" (
    "id" UUID NOT NULL PRIMARY KEY,
    "platformId" UUID NOT NULL,
    "user" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP
);
CREATE INDEX "SubAccount_platformId_createdAt_id_idx" ON "SubAccount"("platformId", "createdAt", "id");
