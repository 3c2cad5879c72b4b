CREATE TABLE "Branding" (
    "organizationId" UUID NOT NULL,
    "revision" UUID NOT NULL,
    "settings" JSON NOT NULL,
    "logo" BYTEA,

    CONSTRAINT "Branding_pkey" PRIMARY KEY ("organizationId")
);
