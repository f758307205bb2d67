-- What eHealth's own replies say of dictionaries and programmes, beyond what the rules read.

-- +goose Up
ALTER TABLE dictionaries
    ADD description text    NOT NULL DEFAULT '',
    ADD labels      jsonb   NOT NULL DEFAULT '[]',
    ADD is_active   boolean NOT NULL DEFAULT true,
    -- The codes among the entries that are no longer in force. Their words stay, for the records that have them.
    ADD retired     jsonb   NOT NULL DEFAULT '[]',
    -- The values in their order and nesting, if the import gave them so.
    ADD tree        jsonb;

ALTER TABLE medical_programs
    ADD mr_blank_type                    text NOT NULL DEFAULT '',
    ADD request_allowed                  boolean,
    ADD medical_program_settings         jsonb,
    ADD medical_program_settings_text    text NOT NULL DEFAULT '',
    ADD medication_request_allowed       boolean,
    ADD medication_request_allowed_text  text NOT NULL DEFAULT '',
    ADD medication_dispense_allowed      boolean,
    ADD medication_dispense_allowed_text text NOT NULL DEFAULT '';
