nav.batches: Пакети
list.in_a_batch: Опрацювати пакетом
field.sheet: Заповнена таблиця
hint.sheet: XLSX або CSV до 32 МБ. Потрібен стовпець «Ідентифікатор» і хоча б один стовпець з умовою.

batch.filtered: Дії стосуються заявок, які ви відібрали у списку.
batch.unfiltered: Дії стосуються всіх заявок.
batch.change_filter: Відібрати у списку
batch.waiting: "Чекає заявок: {{.}}"
batch.none_waiting: Жодна з цих заявок не чекає на цю дію.
batch.in_all: на суму
batch.title.terms: Умови НСЗУ
batch.title.approve: Погодження заявок
batch.title.sign_nhs: Підписання договорів
batch.about.terms: Однакові умови для всіх заявок на розгляді або окремі ціни з таблиці.
batch.about.approve: Один архів із погодженнями, які ви підписуєте у своїй програмі.
batch.about.sign_nhs: Договори, умови яких прийняв заклад і в яких підписант — ви.
batch.begin.terms: Вказати умови
batch.begin.approve: Перейти до погодження
batch.begin.sign_nhs: Перейти до підписання
batch.recent: Останні пакети
batch.none_recent: Пакетів ще не було.
batch.action: Дія
batch.sender: Відправник

batch.same_terms: Однакові умови для всіх
batch.same_terms_hint: Порожнє поле залишає умову без змін. Спершу ви побачите, що зміниться.
batch.preview: Переглянути зміни
batch.sheet: Окремі умови з таблиці
batch.sheet_hint: Впишіть ціни чи інші умови в таблицю заявок. Порожня клітинка залишає умову без змін.
batch.get_sheet: "Отримати таблицю:"
batch.preview_sheet: Переглянути зміни з таблиці

batch.effect.approve: Кожну заявку, підписане погодження якої ви надішлете, буде погоджено на умовах, записаних у її файлі. Змінити їх після цього не можна.
batch.effect.sign_nhs: Кожен надісланий договір буде укладено, щойно заклад додасть свій підпис. Відкликати підпис НСЗУ неможливо.
batch.get_zip: Отримайте архів
batch.get_zip_hint: У ньому по файлу на заявку, назва починається з коду ЄДРПОУ. Заявок, для яких дія зараз неможлива (наприклад, бракує умов), у ньому немає.
batch.zip: Отримати архів для підпису
batch.sign_files: Розпакуйте його й підпишіть файли
batch.how.approve: "Підписуйте файли, а не архів, і не змінюйте їх: ваш КЕП із позначкою часу, формат CAdES або ASiC-S."
batch.how.sign_nhs: "Підписуйте файли, а не архів, і не змінюйте їх: ваш КЕП і печатка НСЗУ з позначками часу, в одному файлі чи у двох, формат CAdES або ASiC-S."
batch.send_files: Надішліть підписані файли
batch.send_files_hint: Одним архівом zip або всі файли разом, до 1 ГБ. Назви й теки не мають значення.
batch.send.approve: Погодити заявки
batch.send.sign_nhs: Підписати договори
batch.test_key_hint: У пісочниці всі три кроки можна виконати одним натисканням.

batch.status.PREVIEW: Не застосовано
batch.status.RUNNING: Виконується
batch.status.FINISHED: Завершено
batch.total: Усього
batch.done: Виконано
batch.refused: Не виконано
batch.changing: Зміниться
batch.will_refuse: Не буде виконано
batch.sum_before: Загальна сума зараз
batch.sum_after: Загальна сума після змін
batch.preview_hint: Ще нічого не змінено. Заявку, яку хтось змінить до застосування, буде пропущено. Суми не враховують рядків, яких не буде виконано.
batch.ignored: "Стовпці, яких не взято до уваги:"
batch.confirm: Застосувати умови
batch.progress: Перебіг
batch.running_hint: "Сторінку можна закрити: пакет виконається без неї, а звіт чекатиме в розділі «Пакети»."
batch.refresh: Оновити
batch.still: Не оновлювати автоматично
batch.unchanged_count: "Із виконаних не потребували змін: {{.}}."
batch.next: Перейти до погодження
batch.more_terms: Вказати інші умови
batch.back: До пакетів
batch.just_these: "Отримати лише ці:"
batch.refused_zip: Нові файли для підпису
batch.again: Надіслати знову
batch.changes: Що зміниться
batch.outcome: Результат
batch.outcome.terms: Умови збережено
batch.outcome.approve: Погоджено
batch.outcome.sign_nhs: Підписано
batch.unchanged: Без змін
batch.cause: Причина
batch.no_request: Заявку не визначено
batch.line: Рядок {{.}}
batch.source.terms: Рядок
batch.source.approve: Файли
batch.source.sign_nhs: Файли

batch.place: "Рядок {{.Line}}{{with .Column}}, стовпець «{{.}}»{{end}}."
batch.refusal.sum: «{{.Value}}» — не сума або її можна прочитати по-різному. Пишіть, наприклад, 1 200 000,50.
batch.refusal.repeated: Рядок {{.Value}} дає тій самій заявці інші умови.
batch.refusal.id: Це не ідентифікатор заявки.
batch.refusal.split: Схоже, кома чи інший роздільник розрізав значення. Візьміть його в лапки або збережіть таблицю як XLSX.
batch.refusal.unusable: У клітинці дата, відсоток, помилка, недрукований знак або формула без результату.
batch.refusal.signer: Вкажіть повне ім’я, яке має лише один працівник, або його ідентифікатор.
batch.refusal.column: Ту саму умову дає інший стовпець.
batch.refusal.second_header: Другий заголовок відрізняється від першого. Надішліть кожну таблицю окремо.
batch.refusal.encoding: Невідоме кодування тексту. Збережіть таблицю як XLSX або CSV UTF-8.
batch.refusal.quote: Лапки на початку клітинки не закрито.
batch.refusal.header: Не знайдено рядка заголовків зі стовпцем «Ідентифікатор» і хоча б однією умовою, наприклад «Ціна договору».
batch.refusal.no_rows: Під заголовками немає жодного рядка.
batch.refusal.no_sheet: Виберіть таблицю.
batch.refusal.not_a_sheet: Файл не вдалося прочитати. Збережіть його як XLSX або CSV, без пароля.
batch.refusal.worksheets: Такі заголовки є на кількох аркушах. Залиште той, який треба застосувати.
batch.refusal.stale: Заявку змінили після того, як ви переглянули зміни, тому умов не застосовано.
batch.refusal.no_terms: Заповніть хоча б одне поле.
batch.refusal.no_requests: Серед цих заявок немає жодної на розгляді.
batch.refusal.rows: У пакеті може бути не більше {{.MaxRows}} заявок. Поділіть його на частини.
batch.refusal.size: "Файл завеликий, зокрема після розпакування: підписаний файл може мати до 16 МБ, таблиця — до 32 МБ."
batch.refusal.damaged_zip: Архів пошкоджений або неповний. Запакуйте файли знову.
batch.refusal.locked_zip: Архів має пароль або незвичне стиснення. Запакуйте файли у звичайний zip.
batch.refusal.no_files: Підписаних файлів не знайдено. Виберіть файли, які створила ваша програма для підпису, або zip із ними.
batch.refusal.no_request: У підписаному файлі не названо заявки.
batch.refusal.unmatched: Підпис не відповідає жодному файлу, що чекає на підпис. Отримайте файл знову й підпишіть без змін.
batch.refusal.given_up: Через збій дію не виконано, нічого не змінилося. Надішліть знову.
batch.refusal.sender: Відправник пакета не має або вже не має права на цю дію.
