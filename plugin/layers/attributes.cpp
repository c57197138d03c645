#include "railrisk/plugin/layers/attributes.h"

#include <qgsfield.h>

#include <QDateTime>
#include <QJsonDocument>

#include "railrisk/plugin/compat.h"

namespace railrisk {
namespace {

QByteArray bytes_of(const QVariant& value) {
  switch (value.userType()) {
    case QMetaType::QByteArray:
      return value.toByteArray();
    case QMetaType::QStringList:
    case QMetaType::QVariantList:
    case QMetaType::QVariantMap:
      return QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact);
    default:
      return value.toString().toUtf8();  // ISO 8601, for dates and times.
  }
}

}  // namespace

ColumnType column_type(const QgsField& field) {
  switch (compat::type_of(field)) {
    case QMetaType::Int:
    case QMetaType::UInt:
    case QMetaType::LongLong:
      return ColumnType::Integer;
    case QMetaType::Double:
      return ColumnType::Real;
    case QMetaType::Bool:
      return ColumnType::Flag;
    case QMetaType::QDate:
      return ColumnType::Date;
    case QMetaType::QDateTime:
      return ColumnType::DateTime;
    case QMetaType::QByteArray:
      return ColumnType::Blob;
    default:
      return ColumnType::Text;
  }
}

void push_value(Column& column, const QVariant& value) {
  if (compat::is_null(value)) return column.push({});
  bool readable = true;
  Cell cell;
  QByteArray bytes;
  switch (column.type()) {
    case ColumnType::Integer:
      cell = static_cast<std::int64_t>(value.toLongLong(&readable));
      break;
    case ColumnType::Real:
      cell = value.toDouble(&readable);
      break;
    case ColumnType::Flag:
      cell = static_cast<std::int64_t>(value.toBool());
      break;
    default:
      bytes = bytes_of(value);
      cell = std::string_view(bytes.constData(), bytes.size());
  }
  column.push(readable ? cell : Cell());
}

}  // namespace railrisk
