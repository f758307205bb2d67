# The frame
product: Dohovir
nav.skip: До вмісту
nav.sandbox: Пісочниця
nav.sections: Розділи
nav.home: Головна
nav.requests: Заявки
nav.contracts: Договори
nav.sign_out: Вийти
pager.label: Сторінки
pager.of: із
pager.previous: Назад
pager.next: Далі
problem.any: Не вдалося виконати
problem.403: Немає доступу
problem.404: Не знайдено
problem.500: Сталася помилка
problem.503: Тимчасово недоступно
problem.reference: "Код для служби підтримки:"
problem.home: На головну
problem.sign_in: Увійти як інший користувач

# Signing in
sign_in.title: Вхід
sign_in.oidc: Увійти з робочим обліковим записом
sign_in.submit: Увійти
sign_in.ended: Сеанс закінчився, тому форму не надіслано. Увійдіть, і введене буде на місці.
sign_in.new_tab: Вхід відкриється в новій вкладці. Потім поверніться сюди.
sign_in.resume: Повернутися до форми

# Empty places
empty.nhs_terms: НСЗУ не вносила умов.
empty.divisions: Підрозділів немає.
empty.documents: "Файлів немає: договір укладено в іншій системі."
empty.provisions: Заклад ще не вказав, які підрозділи відпускають ліки за цим договором.
empty.changes: Відмінностей поки немає.

# Statuses and types
status.NEW: Нова
status.IN_PROCESS: На розгляді
status.APPROVED: Погоджена
status.PENDING_NHS_SIGN: На підписі в НСЗУ
status.NHS_SIGNED: Підписана НСЗУ
status.SIGNED: Договір укладено
status.DECLINED: Відхилена
status.TERMINATED: Припинена
status.open: Усі відкриті
status.nhs: Чекають на НСЗУ
contract_status.VERIFIED: Чинний
contract_status.SUSPENDED: Призупинений
contract_status.TERMINATED: Припинений
contract_status.EXPIRED: Строк минув
contract_status.REPLACED: Замінений
type.CAPITATION: Капітація
type.REIMBURSEMENT: Реімбурсація
type.GB_CBP: Глобальний бюджет
reason.auto_expired: Сплив строк.
reason.auto_superseded: Цю заявку замінено новішою.
reason.auto_amended: Замінено новою редакцією.
reason.auto_deactivation_legal_entity: Заклад припинив діяльність.
reason.auto_suspend_legal_entity: Діяльність закладу призупинено в реєстрі.
reason.auto_owner_dismissed: Підписанта закладу звільнено.
reason.auto_owner_replaced: У закладі змінився керівник.
reason.auto_owner_renamed: Змінилося ім’я підписанта закладу.
provision.active: Діє
provision.ended: Не діє
provision.MANUAL_DEACTIVATION: за рішенням закладу
provision.AUTO_CONTRACT_TERMINATION: договір припинено або змінено
provision.AUTO_DIVISION_DEACTIVATION: підрозділ закрито
provision.AUTO_DIVISION_DLS_NOT_VERIFIED: ліцензію не підтверджено
provision.AUTO_LEGAL_ENTITY_DEACTIVATION: заклад припинив діяльність
provision.AUTO_MEDICAL_PROGRAM_DEACTIVATION: програму закрито

# A request or a contract
request.title: Заявка
request.new: Новий договір
request.amendment: Зміни до договору
request.progress: Перебіг
contract.title: Договір
contract.live: Договір чинний
contract.suspended: Дію договору призупинено
contract.ended: Договір припинено
contract.expired: Строк дії договору минув
contract.replaced: Договір замінено новою редакцією
contract.starts: Починає діяти {{.}}.
contract.days_left:
  one: Лишився {{.}} день.
  few: Лишилося {{.}} дні.
  many: Лишилося {{.}} днів.
  other: Лишилося {{.}} дні.
contract.last_day: Останній день дії — {{.}}.
contract.this_version: ця редакція
section.terms: Умови
section.nhs_terms: Умови НСЗУ
section.provider: Заклад і банківські реквізити
section.divisions: Підрозділи
section.doctors: Лікарі
section.documents: Документи й підписи
section.history: Історія
section.changes: Що змінюється в договорі
section.versions: Редакції
section.provisions: Забезпечення програм
amendment.added: Додано підрозділ
amendment.dropped: Вилучено підрозділ
link.contract: Відкрити договір
link.printout: Текст договору
link.draft: Проєкт договору
link.pdf: Зберегти копію в PDF
link.evidence: Пакет доказів (zip)
link.parent: Договір, який змінюється
link.previous: Попередня заявка
link.request: Заявка на цей договір
document.CONTRACT_REQUEST_STATUTE: Статут
document.CONTRACT_REQUEST_ADDITIONAL_DOCUMENT: Додатковий документ
document.INITIAL_CONTRACT_REQUEST: Підписана заявка
document.CONTRACT_REQUEST_APPROVED: Рішення про погодження
document.CONTRACT_REQUEST_DECLINED: Рішення про відхилення
document.SIGNED_BY_NHS: Договір, підписаний НСЗУ
document.SIGNED_CONTENT: Договір, підписаний обома сторонами
document.CONTRACT_EMPLOYEE_UPDATE: Зміна переліку лікарів
document.MEDICAL_PROGRAM_PROVISION: Забезпечення програми
signature.person: Підпис
signature.stamp: Печатка
signature.issuer: сертифікат видав {{.}}
history.system: автоматично
history.contract_requests.create: Заявку подано
history.contract_requests.update: Заявку змінено
history.contracts.create: Договір внесено
history.contracts.update: Договір змінено
history.contract_divisions.create: Додано підрозділ
history.contract_divisions.update: Змінено підрозділ
history.contract_employees.create: Додано лікаря
history.contract_employees.update: Змінено запис про лікаря

# Actions
action.save: Зберегти
action.cancel: Скасувати
done.already: Ви вже виконали цю дію. Ось запис у теперішньому стані.
signing.reason: Вкажіть причину
signing.check: Перевірте умови
signing.download: Отримайте файл і підпишіть його
signing.file: Отримати файл для підпису
signing.upload: Надішліть підписаний файл
signing.test_key: Підписати тестовим ключем
signing.test_key_hint: У пісочниці кроки 2 і 3 можна виконати одним натисканням.

# Fields
form.choose: Виберіть…
form.any: Усі
form.refused: "Нічого не змінено. Виправте:"
form.date: дд.мм.рррр
form.resumed: "Форму не надіслано, бо сеанс змінився. Введене збережено: перевірте його, за потреби знову виберіть файли й надішліть."
field.token: Токен доступу
hint.token: Його видає ваш адміністратор.
field.q: Пошук
field.status: Статус
field.assignee: Відповідальний
field.assignee_id: Відповідальний
field.employee_id: Працівник
field.suspended: Призупинені
field.is_suspended: Призупинено
field.is_active: Діє
field.merged: Реорганізація
field.program: Програма
field.starts_from: Початок дії з
field.starts_by: Початок дії до
field.ends_from: Кінець дії з
field.ends_by: Кінець дії до
field.created_from: Створено з
field.created_by: Створено до
field.record_id: Ідентифікатор
field.inserted_at: Створено
field.type: Тип
field.id_form: Форма договору
field.contract_number: Номер
field.period: Строк дії
field.start_date: Перший день дії
field.end_date: Останній день дії
field.terminated_on: Дата припинення
field.medical_programs: Програми
field.contractor_rmsp_amount: Обслуговується осіб
field.provider: Заклад
field.edrpou: ЄДРПОУ
field.address: Адреса
field.contacts: Контакти
field.contractor_legal_entity_id: Заклад
field.contractor_owner_id: Підписант закладу
field.contractor_base: Підстава повноважень
field.contractor_payment_details: Банківські реквізити
field.bank_name: Банк
field.mfo: МФО
field.payer_account: Рахунок
field.external_contractors: Залучені особи
field.external_contractor_flag: Є залучені особи
field.parent_contract_id: Договір, який змінюється
field.services: Послуги
field.division_id: Підрозділ
field.doctor: Лікар
field.staff_units: Ставок
field.declaration_limit: Ліміт декларацій
field.nhs_legal_entity_id: Замовник
field.nhs_signer_id: Підписант НСЗУ
field.nhs_signer_base: Підстава повноважень
field.nhs_contract_price: Ціна договору
field.nhs_payment_method: Спосіб оплати
field.nhs_signed_date: Дата підпису НСЗУ
field.issue_city: Місце укладення
field.misc: Інші умови
field.status_reason: Причина
field.reason: Пояснення
field.signed_content: Підписані файли
hint.signed_content: .p7s із даними чи без них або .asics. Якщо підпис і печатка в окремих файлах, виберіть обидва.

# Values
value.true: Так
value.false: Ні
value.unset: не вказано
value.mountain: гірський
unit.money: "{{.}}\u00a0грн"
unit.kilobytes: "{{.}}\u00a0КБ"
unit.megabytes: "{{.}}\u00a0МБ"
unit.days:
  one: "{{.}} день"
  few: "{{.}} дні"
  many: "{{.}} днів"
  other: "{{.}} дні"
weekday.mon: пн
weekday.tue: вт
weekday.wed: ср
weekday.thu: чт
weekday.fri: пт
weekday.sat: сб
weekday.sun: нд
speciality.THERAPIST: Терапевт
speciality.PEDIATRICIAN: Педіатр
speciality.FAMILY_DOCTOR: Сімейний лікар

# Refusals
refusal.no_page: Такої сторінки немає. Перевірте адресу.
refusal.no_record: Такої заявки чи договору немає. Перевірте адресу.
refusal.internal: Помилка на нашому боці. Спробуйте ще раз, а якщо вона повториться, зверніться до підтримки.
refusal.unavailable: "Сервіс тимчасово недоступний. Спробуйте за хвилину: дію не буде виконано двічі."
refusal.forged: Форму надіслано з іншого сайту або з попереднього сеансу. Відкрийте сторінку знову й повторіть.
refusal.broken_form: Форма надійшла не повністю. Поверніться й надішліть її ще раз.
refusal.too_large: Розмір перевищує межу {{.}}. Поверніться й перевірте, який файл вибрано.
refusal.sign_in: Увійти не вдалося. Спробуйте ще раз або уточніть в адміністратора, чи маєте ви обліковий запис.
refusal.sign_in_limit: З вашої мережі було забагато спроб увійти. Спробуйте ще раз за хвилину.
refusal.token_invalid: Токен недійсний. Перевірте, чи скопійовано його повністю.
refusal.token_expired: Строк дії токена минув. Отримайте новий.
refusal.token_long: Токен задовгий, щоб браузер міг його зберегти.
refusal.not_allowed: Ваш обліковий запис не має права на цю дію.
refusal.scope: Ваш обліковий запис не має дозволу {{.}}.
refusal.user_inactive: Ваш обліковий запис неактивний.
refusal.client_inactive: Ваша організація заблокована або неактивна.
refusal.filter: Один із фільтрів задано неправильно
refusal.required: Заповніть це поле.
refusal.invalid: Неправильне значення.
refusal.too_long: "Задовгий текст: щонайбільше {{.}} символів."
refusal.amount: Вкажіть суму, наприклад 1250000 або 1 250 000,50
refusal.negative_price: Ціна не може бути від’ємною.
refusal.status: Поточний статус не дозволяє цієї дії.
refusal.already_signed: НСЗУ вже підписала цей договір.
refusal.suspended: Дію договору вже призупинено.
refusal.not_suspended: Дію договору не призупинено.
refusal.not_merged: Цей заклад не приєднується до іншого, тому має подати заявку на зміни до договору.
refusal.end_date: Дата має бути пізнішою за сьогодні та за теперішній останній день дії, але не більш як на п’ять років.
refusal.overlap: Строк перетинатиметься з іншим чинним договором закладу.
refusal.employee: Ця особа не є чинним працівником вашої організації.
refusal.employee_role: Цей працівник не має ролі підписанта НСЗУ.
refusal.entity_inactive: Організація неактивна або не верифікована в реєстрі.
refusal.owner_inactive: Підписант закладу вже не обіймає цієї посади.
refusal.division_inactive: Підрозділ із заявки вже не працює або не належить закладу.
refusal.parent_ended: Договір, який змінюється, уже припинено.
refusal.global_budget: Договір глобального бюджету не змінюють через заявку.
refusal.amend_suspended: Зміни до призупиненого договору може запропонувати лише заклад.
refusal.no_draft: "Цієї чернетки вже немає: її вилучено або минув строк зберігання."
refusal.link_spent: Цей документ замінювали забагато разів. Почніть нову заявку.
refusal.empty_document: Файл порожній. Виберіть інший.
refusal.previous: Цю заявку не можна подати замість попередньої. Почніть нову заявку.
refusal.start_year: Перший день дії має бути в цьому або наступному році.
refusal.long_period: Строк договору задовгий.
refusal.ends_in_past: Цей день уже минув.
refusal.amended_end: Останній день може бути від сьогодні до трьох місяців після теперішнього. На довший строк подайте заявку на новий договір.
refusal.owner_post: Підписантом може бути лише чинний керівник або адміністратор закладу.
refusal.no_parent: Договору з таким номером у закладу немає.
refusal.parent_start: Зміни до договору не можуть переносити його перший день.
refusal.parent_kind: Зміни до договору не можуть стосуватися його типу чи форми.
refusal.division_twice: Підрозділ указано двічі.
refusal.doctor_twice: Цього лікаря вже вказано в цьому підрозділі.
refusal.division_unlisted: Цього підрозділу немає серед позначених у заявці.
refusal.external_ends: Договір із залученою особою має діяти довше за перший день договору з НСЗУ.
refusal.external_unknown: Чинного закладу з таким кодом у реєстрі немає.
refusal.program_unknown: Такої програми немає або вона вже не діє.
refusal.program_form: Ця програма не належить до такого договору.
refusal.programs_whole: Цей договір укладають лише на всі програми разом. Позначте їх усі.
refusal.program_twice: Програму вказано двічі.
refusal.provision_contract: Для цього потрібен чинний договір про реімбурсацію.
refusal.local_program: Цю програму фінансує місцевий бюджет. Її вмикають через медичну інформаційну систему.
refusal.unlicensed: Ліцензію одного з підрозділів не підтверджено Держлікслужбою.
refusal.outlets_changed: Перелік змінився, відколи ви відкрили сторінку, тому нічого не виконано. Перевірте його й повторіть.
refusal.document_too_large: Файл завеликий.
refusal.no_file: Виберіть підписаний файл.
refusal.unsigned: Цей файл не підписано. Виберіть файл .p7s, який створила ваша програма для підпису.
refusal.needs_signature: Файл має містити рівно один особистий підпис, без печатки.
refusal.needs_stamp: Потрібні один особистий підпис і одна печатка. Якщо вони в окремих файлах, виберіть обидва.
refusal.other_signer: "Підпис належить не тій особі, яка має підписати: не збігається прізвище або РНОКПП."
refusal.other_entity: У сертифікаті немає коду ЄДРПОУ вашої організації. Скористайтеся службовим ключем.
refusal.other_content: Підписано не той файл, що потрібен для цієї дії. Отримайте його знову й підпишіть без змін.
refusal.detached: Файл містить підпис без даних. Підпишіть ще раз, обравши «дані та підпис в одному файлі».
refusal.no_time_stamp: Підпис не має позначки часу. Підпишіть ще раз у форматі CAdES-T або CAdES-X Long.
refusal.untrusted: Сертифікат видано надавачем, якого немає в довірчому списку.
refusal.revocation: Зараз не вдається перевірити, чи не скасовано сертифікат. Надішліть файл пізніше.
refusal.signature: "Підпис недійсний: {{.}}."
refusal.key_used: Цю форму вже надсилали з іншими даними. Відкрийте сторінку знову й повторіть.
refusal.no_printout: Текст договору ще не зафіксовано.
refusal.no_price: Договір про реімбурсацію не має ціни.
refusal.doctor_inactive: Лікар із заявки вже не працює в закладі.
refusal.division_type: Тип підрозділу не підходить для такого договору.
refusal.doctors_changed: Перелік лікарів відрізняється від чинного договору, а заявка на зміни не може його змінювати. Потрібна нова заявка.
refusal.entity_type: Заклад такого типу не може укласти такий договір.
refusal.period: Останній день дії не може бути раніше за перший.
refusal.repeated_program: Програму вказано двічі.
refusal.division_not_listed: Цього підрозділу немає серед підрозділів заявки.
refusal.other_upload: Доданий документ відрізняється від того, який названо в підписаній заявці.
refusal.date: Вкажіть дату як дд.мм.рррр, наприклад 31.01.2028
refusal.signers: У файлі не стільки підписів і печаток, скільки потрібно для цієї дії.
refusal.other_envelope: У файлі немає підпису й печатки, які поставила НСЗУ. Отримайте файл знову й додайте до нього свій підпис.
refusal.test_authority: "Це тестовий ключ: такий може отримати будь-хто на будь-яке ім’я. Підпишіть справжнім КЕП."
refusal.bad_time_stamp: Позначка часу в підписі недійсна. Підпишіть ще раз, а якщо не допоможе, зверніться до надавача ключа.
refusal.bad_authority: Сертифікат надавача, який видав ключ, недійсний. Зверніться до надавача.
refusal.unusable_certificate: Цей сертифікат неможливо перевірити. Скористайтеся іншим кваліфікованим ключем.
refusal.not_for_signing: Цей ключ не призначено для підпису документів. Виберіть ключ підпису, а не шифрування.
refusal.certificate_early: Сертифікат ключа ще не діяв станом на {{.}}. Підпишіть чинним ключем.
refusal.certificate_expired: Строк дії ключа минув {{.}}. Отримайте новий ключ і підпишіть ще раз.
refusal.certificate_on_hold: Сертифікат ключа заблоковано {{.}}. Поновіть його в надавача або підпишіть іншим ключем.
refusal.certificate_revoked: Сертифікат ключа скасовано {{.}}. Отримайте новий ключ і підпишіть ще раз.
refusal.no_certificate: Підпис не містить сертифіката підписанта. Підпишіть ще раз у форматі CAdES-X Long.
refusal.broken_signature: "Підпис не відповідає даним: файл змінено після підписання. Підпишіть його ще раз."
refusal.container.asic_e: Це контейнер ASiC-E. Підпишіть файл ще раз у форматі CAdES (.p7s).
refusal.container.asic_s: Контейнер ASiC-S тут не приймається. Підпишіть файл ще раз у форматі CAdES (.p7s).
refusal.container.pades: Це підписаний PDF (PAdES). Підпишіть файл ще раз у форматі CAdES (.p7s).
refusal.container.xades: Це XML-підпис (XAdES). Підпишіть файл ще раз у форматі CAdES (.p7s).
refusal.container.zip: Це звичайний zip-архів. Розпакуйте його й виберіть підписані файли.
refusal.container.not_signed: Цей файл не підписано. Виберіть файл, який створила ваша програма для підпису.
refusal.container.damaged: Підписаний файл пошкоджено. Збережіть або підпишіть його ще раз.
refusal.container.too_large: Контейнер містить забагато даних. Перевірте, який файл вибрано.
refusal.container.unsupported_hash: Підпис створено з геш-функцією, яку не підтримано. Підпишіть ще раз зі стандартними налаштуваннями.
refusal.container.too_many_files: Для одного документа можна надіслати щонайбільше {{.}} файлів.
refusal.container.other_content: Підписано інший файл, ніж той, що потрібен тепер. Отримайте його знову й підпишіть без змін.
refusal.container.over_container: Підписано файл іншого підпису, а не сам документ. Підпишіть сам документ кожним ключем.
refusal.container.beside_nested: Підписано дані без попередніх підписів. Підпишіть увесь отриманий файл .p7s.
refusal.not_yet_signed_in: Ви ще не ввійшли. Увійдіть у новій вкладці й поверніться сюди.
refusal.stale: Запис змінився, відколи ви відкрили сторінку, тому дію не виконано. Перегляньте зміни та, якщо не передумали, повторіть.
refusal.other_terms: У підписаному файлі погоджено інше значення, ніж теперішнє. Отримайте файл знову й підпишіть його.
refusal.other_reason: "У формі вказано причину «{{.Typed}}», а в підписаному файлі — «{{.Signed}}». Отримайте файл знову або вкажіть у формі підписану причину."
refusal.parent_changed: Договір змінився після подання цієї заявки на зміни. Припиніть заявку, щоб заклад міг подати нову.
refusal.renamed: Назва, код або ім’я підписанта сторони змінилися після того, як текст зафіксовано. Припиніть заявку, щоб заклад міг подати нову.
refusal.program_inactive: Програма із заявки вже не діє.
refusal.kopecks: У сумі може бути щонайбільше два знаки після коми.
